#include "route/fits.h"

#include <algorithm>
#include <cmath>

#include "registry/figures.h"

namespace proj_ign::route {
namespace {

/// On the mainland, surveys run over the edge of a zone by about this much, in degrees.
constexpr double zone_overlap = 1;

}  // namespace

Geometry geometry_of(Vec3 point) {
  if (std::abs(point.x) <= 400 && std::abs(point.y) <= 400) return Geometry::geographic;
  return std::abs(point.z) > 100'000 ? Geometry::geocentric : Geometry::projected;
}

std::vector<Fit> Fits::of(Geometry geometry, Vec3 point) {
  std::vector<Locator>& locators = locators_.at(static_cast<std::size_t>(geometry));
  if (locators.empty()) {
    for (const registry::System* system : registry::listed_systems(geometry))
      locators.emplace_back(horizontal_of(*system));
  }
  std::vector<Fit> fits;
  for (const Locator& locator : locators) {
    const Horizontal& system = locator.system();
    const Vec3 place = locator.locate({point.x * system.unit, point.y * system.unit, point.z});
    if (!any_contains(system.areas, place.x, place.y, zone_overlap) ||
        !registry::is_in_france(place.x, place.y))
      continue;
    const bool in_zone = any_contains(system.areas, place.x, place.y);
    const bool has_neighbours = system.is_french() && !system.frame->territory->border.empty();
    if (in_zone || (geometry == Geometry::projected && has_neighbours))
      fits.push_back({&system, place.x, place.y, in_zone});
  }
  std::stable_partition(fits.begin(), fits.end(), [](const Fit& fit) { return fit.in_zone; });
  return fits;
}

}  // namespace proj_ign::route
