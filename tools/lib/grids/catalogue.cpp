#include "grids/catalogue.h"

#include <algorithm>
#include <cmath>

namespace proj_ign::grids {

bool has_nodes_of(const Grid& grid, const PublishedGrid& published) {
  const Box found = grid.lattice.box();
  const Box& extent = published.extent;
  if (grid.kind != kind_of(published)) return false;
  if (published.columns == 0)
    return found.contains(extent.west, extent.south) && found.contains(extent.east, extent.north);
  constexpr double rounding = 1e-5;  // degrees
  return grid.lattice.columns == published.columns && grid.lattice.rows == published.rows &&
         std::max({std::abs(found.west - extent.west), std::abs(found.south - extent.south),
                   std::abs(found.east - extent.east), std::abs(found.north - extent.north)}) < rounding;
}

}  // namespace proj_ign::grids
