// Finds the definition in whatever holds it.
#pragma once

#include <optional>
#include <string>

#include "identify/definition.h"
#include "libproj/catalogue.h"

namespace proj_ign::identify {

struct Source {
  std::optional<Definition> definition;
  /// The middle of a dataset's extent, in its own coordinates.
  std::optional<Vec3> centre;
  /// Neither a definition nor a dataset with a place: it may be a list of points.
  bool may_be_points = false;
};

/// `name` is a file or a folder, or else is itself WKT, a PROJ string or a code. Throws DataError.
Source read_source(const std::string& name, libproj::Catalogue& catalogue);

}  // namespace proj_ign::identify
