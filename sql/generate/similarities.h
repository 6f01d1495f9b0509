// Sets of parameters as stock steps, on geocentric coordinates.
#pragma once

#include "registry/registry.h"
#include "stock_steps.h"

namespace proj_ign::generate {

/// With the set for the way back, and those that refine this one.
StockSteps similarity_steps(const registry::Shift& shift);

/// Saves the point's epoch, and replaces one that no survey can have. Reversed, it gives the epoch back.
StockSteps epoch_steps(const registry::Epochs& epochs);

/// How far a point moves on the way back, in radians of longitude and latitude, for each metre of its height.
Vec3 lean_of(const registry::Shift& shift, const Geographic& place);

}  // namespace proj_ign::generate
