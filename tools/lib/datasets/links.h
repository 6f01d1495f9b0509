// What a project or a VRT asks about the files that it names. It opens none but those that it is given.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "datasets/format.h"

namespace proj_ign::datasets {

struct Link {
  enum class Fate : std::uint8_t { converted, copied, left_out, outside, missing };

  Fate fate = Fate::outside;
  /// To write in place of the old one. The first leads to the result if there is one, and the second always
  /// to the original.
  std::string path;
  std::string original_path;
  /// Of its layer, if that is in the target system. The first is not known for a user's own definition.
  std::optional<route::Crs> source;
  std::optional<route::Crs> target;
  /// These may be opened. A member of a zip has neither, and a dry run has no result.
  std::optional<Dataset> original;
  std::optional<Dataset> result;

  bool is_migrated() const { return fate == Fate::converted || fate == Fate::copied; }
};

class Links {
 public:
  virtual ~Links() = default;

  /// `path` is absolute, or relative to the dataset's folder. `layer` may be empty.
  virtual Link follow(const std::string& path, const std::string& layer) = 0;
  /// With the destination for the source, wherever a text names that.
  virtual std::string with_new_root(std::string text) const = 0;

  /// These two take a code, WKT or a PROJ string. The first is none unless that is a French system.
  virtual std::optional<route::Crs> system_in(const std::string& text) = 0;
  virtual bool contradicts(const std::string& text, const route::Crs& system) = 0;
  /// That of the run, for data in `source` around this point of it. These two throw DataError.
  virtual route::Crs target_for(const route::Horizontal& source, std::optional<Vec3> point) = 0;
  virtual const LayerTransform& transform(const route::Crs& source, const route::Crs& target) = 0;
};

/// Those that have changed in a list of text, by their old names.
std::map<std::string, std::string> new_headings(const Link& list);

}  // namespace proj_ign::datasets
