// The cadastre's exchange format. GDAL takes its code for Mayotte for a geocentric system, and lacks others.
#pragma once

#include <filesystem>
#include <optional>

#include "identify/layer.h"

namespace proj_ign::identify {

/// From the .GEO file that a .THF file names. Throws DataError.
std::optional<StatedCode> edigeo_code(const std::filesystem::path& thf);

}  // namespace proj_ign::identify
