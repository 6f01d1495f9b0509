// The zip archive of a workbook, whose parts are read as XML and copied with their edits.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "files/edits.h"
#include "points/sheets/part_reader.h"
#include "points/sheets/workbook_limits.h"
#include "points/text/streams.h"

namespace proj_ign::points {

class Package {
 public:
  explicit Package(const Spool& bytes) : bytes_{bytes}, members_{workbook_members(bytes)} {}

  /// Null if it has no such part.
  const ZipMember* find(const std::string& name) const;
  /// These two refuse a part that is missing. The second calls `take` at each start tag, with the events that
  /// follow.
  std::unique_ptr<PartReader> events_of(const std::string& name) const;
  void for_each_element(const std::string& name,
                        const std::function<void(const PartEvent&, PartReader&)>& take) const;

  /// A part without edits is copied as it is packed.
  struct Change {
    Edits edits;
    Edits::Rewrite rewrite;
    bool is_removed = false;
  };
  void write(Sink& sink, const std::map<std::string, Change>& changes) const;

 private:
  const Spool& bytes_;
  std::vector<ZipMember> members_;
};

/// A whole number in an attribute, or `otherwise`.
std::size_t count_in(std::optional<std::string_view> value, std::size_t otherwise);

}  // namespace proj_ign::points
