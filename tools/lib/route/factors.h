// Meridian convergence and linear alteration, from the projection itself.
#pragma once

#include <span>

#include "route/locator.h"
#include "route/point_block.h"

namespace proj_ign::route {

/// Whether a projection has one scale at a point, whatever the direction.
bool is_conformal(const Locator& projection);

/// At places on the projection's own datum, in degrees from Greenwich. The convergence has IGN's sign: it is
/// the bearing of the meridian, negative east of the central one in the northern hemisphere.
void compute_factors(const Locator& projection, std::span<const double> longitude,
                     std::span<const double> latitude, std::span<PointDetails> details);

}  // namespace proj_ign::route
