// Systems, to and from GDAL.
#pragma once

#include <optional>
#include <string>

#include "datasets/crs/definition.h"

namespace proj_ign::datasets {

/// Of GDAL's own handle, which may be null. Throws DataError.
std::optional<Definition> definition_of_reference(void* reference);

/// None if GDAL cannot read them.
std::optional<Definition> definition_of_coordsys(const std::string& clause);
std::optional<Definition> definition_of_arcinfo(const std::string& lines);

}  // namespace proj_ign::datasets
