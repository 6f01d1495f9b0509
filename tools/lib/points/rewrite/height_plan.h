// What the third column means, which systems without a vertical part leave unsaid.
#pragma once

#include <cstdint>
#include <string>

#include "points/layout/layout.h"
#include "route/crs.h"

namespace proj_ign::points {

enum class HeightUse : std::uint8_t {
  /// Used in the change of datum if it is a plausible number, and left as it is.
  copied,
  /// Replaced. A row may lack one.
  converted,
  required,
};

struct HeightPlan {
  HeightUse use = HeightUse::copied;
  /// Of the heights that are written.
  HeightKind result = HeightKind::unknown;
  /// For the user; empty if there are no heights.
  std::string account;
};

/// `place` is where the points are, in degrees. `chosen` says that the user named the columns. Throws a Doubt
/// where heights could be of either kind, or are missing.
HeightPlan plan_heights(const route::Crs& source, const route::Crs& target, const Opening& opening,
                        const Layout& layout, Vec3 place, bool chosen);

}  // namespace proj_ign::points
