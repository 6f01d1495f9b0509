// From a header's limits and steps to a lattice that can be trusted.
#pragma once

#include <string>

#include "grid/findings.h"
#include "grid/grid.h"

namespace proj_ign {

/// The largest French grid has 0.6 million nodes, and the world's geoid at 2.5' has 37 million.
inline constexpr std::size_t max_grid_nodes = 40'000'000;
inline constexpr std::size_t max_subgrids = 5'000;
inline constexpr std::size_t max_grid_bytes = std::size_t{1} << 30U;

/// The limits and steps that a header gives, in degrees.
struct Extent {
  double west;
  double east;
  double south;
  double north;
  double longitude_step;
  double latitude_step;
};

/// These stop at a lattice that is empty, off the globe or past the limit.
Lattice lattice_from(const Extent& extent, const Place& place, Findings& findings);
void validate(const Lattice& lattice, const Place& place, Findings& findings);

/// Whether `inner` lies within `outer`, give or take the rounding of a header.
bool encloses(const Lattice& outer, const Lattice& inner);

/// The position of a node, for a message.
std::string node_name(const Lattice& lattice, std::size_t node);

/// "5.5 W 41 N to 10 E 52 N"
std::string extent_name(const Lattice& lattice);

}  // namespace proj_ign
