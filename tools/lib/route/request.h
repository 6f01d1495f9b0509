// What a route is asked for, and who answers where the registry does not.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "route/crs.h"
#include "route/point_block.h"

namespace proj_ign::route {

struct Request {
  Crs source;
  Crs target;
  /// Otherwise heights only serve the change of datum.
  bool converts_heights = false;
  /// Moves ITRF coordinates from their own epoch to this one.
  std::optional<double> target_epoch;
  bool with_precision = false;
  bool with_factors = false;

  bool needs_epoch() const {
    const Horizontal& from = source.horizontal;
    return target_epoch ||
           ((from.has_epochs() || target.horizontal.has_epochs()) && !from.has_frame_of(target.horizontal));
  }
};

/// One way from the source to the target, as a user is told of it.
struct Operation {
  struct Part {
    /// Its method and its parameters, as a surveyor says them. Empty for one of PROJ's steps.
    std::string text;
    /// The registry's name for its grid, or the file of one of PROJ's.
    std::string grid;
  };

  std::string name;
  std::optional<double> accuracy;  // metres
  std::vector<Part> parts;
  /// Why some points or all will be refused, with the remedy.
  std::string problem;

  std::vector<std::string> grids() const;
};

/// PROJ's own choice between two systems. Threads may share one.
class ForeignRoute {
 public:
  virtual ~ForeignRoute() = default;
  virtual const std::vector<Operation>& operations() const = 0;
  /// Transforms in place, and fills the refusals and the operations.
  virtual void run(PointBlock& points) const = 0;
};

/// A system as files write it. A text is empty if the system has no such form.
struct CrsTexts {
  std::string name;
  std::string wkt1;
  std::string esri_wkt;
  std::string wkt2;
  std::string proj_string;
  /// In the order of its authority.
  bool has_north_first = false;
  /// Which WKT 1 cannot say, so that `wkt1` is that of the 2D system.
  bool has_ellipsoidal_height = false;
};

/// What the registry lacks. A program without PROJ has this class itself, which knows nothing.
class Elsewhere {
 public:
  virtual ~Elsewhere() = default;

  /// A horizontal or compound system. Throws UsageError if the code is that of something else.
  virtual std::optional<Crs> crs(const std::string& /*code*/) { return std::nullopt; }
  virtual std::optional<Vertical> vertical(const std::string& /*code*/) { return std::nullopt; }
  /// The one code that is this one in another letter case, or whose system has this name in EPSG.
  virtual std::optional<std::string> code_like(const std::string& /*code*/, const std::string& /*name*/) {
    return std::nullopt;
  }
  /// From a file, a WKT or a PROJ string. None if `text` is none of those.
  virtual std::optional<Crs> defined_by(const std::string& /*text*/) { return std::nullopt; }
  /// From a code or any definition that PROJ reads.
  virtual std::optional<CrsTexts> texts_of(const std::string& /*text*/) { return std::nullopt; }
  /// Null if there is no transformation. It may be called from any thread.
  virtual std::unique_ptr<ForeignRoute> plan(const Request& /*request*/) { return nullptr; }
};

}  // namespace proj_ign::route
