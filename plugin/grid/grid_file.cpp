#include "grid/grid_file.h"

#include <utility>

namespace proj_ign {
namespace {

std::optional<Location> locate_in(const Subgrid& subgrid, double longitude, double latitude) {
  const Lattice& lattice = subgrid.grid.lattice;
  for (const double turn : {0.0, 360.0, -360.0}) {
    const Position position = lattice.position_of(longitude + turn, latitude);
    if (lattice.contains(position)) return Location{&subgrid, lattice.clamp(position)};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Ellipsoid> Datum::ellipsoid() const {
  if (!(semi_minor > 6.3e6 && semi_minor <= semi_major && semi_major < 6.4e6)) return std::nullopt;
  return Ellipsoid::from_axes(semi_major, semi_minor);
}

std::size_t GridFile::nodes() const {
  std::size_t count = 0;
  for (const Subgrid& subgrid : subgrids) count += subgrid.grid.lattice.nodes();
  return count;
}

std::optional<Location> GridFile::locate(double longitude, double latitude) const {
  std::optional<Location> found;
  for (const Subgrid& subgrid : subgrids) {
    if (!subgrid.parent) found = locate_in(subgrid, longitude, latitude);
    if (found) break;
  }
  if (!found) return std::nullopt;
  Location deepest = *found;
  for (std::size_t next = 0; next < deepest.subgrid->children.size();) {
    if (const auto inside = locate_in(subgrids[deepest.subgrid->children[next++]], longitude, latitude)) {
      deepest = *inside;
      next = 0;
    }
  }
  return deepest;
}

void GridFile::add(Subgrid subgrid) {
  subgrid.children.clear();
  if (subgrid.parent) subgrids[*subgrid.parent].children.push_back(subgrids.size());
  subgrids.push_back(std::move(subgrid));
}

}  // namespace proj_ign
