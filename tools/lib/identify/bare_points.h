// Coordinates that come with no definition. They give candidates, and never a system.
#pragma once

#include <string>

#include "identify/verdict.h"

namespace proj_ign::identify {

Verdict by_centre(Vec3 centre);

/// By the first lines of a point file, in each set of columns that holds coordinates. Throws DataError.
Verdict by_points_in(const std::string& file);

}  // namespace proj_ign::identify
