#pragma once

#include "ops/parameters.h"
#include "ops/shared_grid.h"

namespace proj_ign {

/// The grid of a +proj=ign_height step. Throws ParameterError, or DataError for a bad grid file.
SharedGrid read_ign_height(const Parameters& parameters);

}  // namespace proj_ign
