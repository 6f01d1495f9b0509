#pragma once

#include "geodesy/helmert.h"
#include "ops/parameters.h"

namespace proj_ign {

/// What a +proj=ign_helmert step asks for. Throws ParameterError.
Helmert read_ign_helmert(const Parameters& parameters);

}  // namespace proj_ign
