#pragma once

#include <algorithm>
#include <optional>

#include "grid/grid.h"

namespace proj_ign {

/// Degrees.
struct Box {
  double west;
  double south;
  double east;
  double north;

  static Box of(const Lattice& lattice) {
    return {lattice.west, lattice.south, lattice.east(), lattice.north()};
  }
};

/// What two boxes share, in the longitudes of the first, if that is more than a line.
inline std::optional<Box> overlap(const Box& first, const Box& second) {
  constexpr double hair = 1e-9;
  for (const double turn : {0.0, 360.0, -360.0}) {
    const Box shared{std::max(first.west, second.west + turn), std::max(first.south, second.south),
                     std::min(first.east, second.east + turn), std::min(first.north, second.north)};
    if (shared.east - shared.west > hair && shared.north - shared.south > hair) return shared;
  }
  return std::nullopt;
}

}  // namespace proj_ign
