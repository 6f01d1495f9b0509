#pragma once

#include <string>

#include "grids/catalogue.h"
#include "grids/input.h"

namespace proj_ign::grids {

/// One of IGN's files, known to be a grid of the registry.
struct Recognised {
  const PublishedGrid* published;
  GridFile file;
};

/// By its values, unless the user has vouched for it as `imposed`. Throws DataError.
Recognised recognise(const std::string& path, GridFile file, const PublishedGrid* imposed);

/// Writes the module's form and PROJ's.
void install(const Recognised& grid, const std::filesystem::path& folder, const Notes& note);

}  // namespace proj_ign::grids
