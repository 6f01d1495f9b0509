// Finds the definitions in whatever holds them.
#pragma once

#include <string>
#include <vector>

#include "identify/layer.h"
#include "libproj/catalogue.h"

namespace proj_ign::identify {

struct Source {
  /// GDAL's name for the format. Empty for a definition or a list of points.
  std::string driver;
  std::vector<Layer> layers;
};

/// `name` is a file or a folder, or else is itself WKT, a PROJ string or a code. Throws DataError.
Source read_source(const std::string& name, libproj::Catalogue& catalogue);

}  // namespace proj_ign::identify
