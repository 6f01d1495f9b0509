#include "systems/french_systems.h"

#include <algorithm>
#include <cmath>

namespace proj_ign {
namespace {

/// Surveys run over the edge of a zone by about this much, in degrees.
constexpr double overlap = 1;

}  // namespace

Geometry FrenchSystems::geometry_of(Vec3 point) {
  if (std::abs(point.x) <= 400 && std::abs(point.y) <= 400) return Geometry::geographic;
  return std::abs(point.z) > 100'000 ? Geometry::geocentric : Geometry::projected;
}

const std::vector<Locator>& FrenchSystems::all(Geometry geometry) {
  auto& locators = locators_[static_cast<std::size_t>(geometry)];
  if (locators) return *locators;
  territories_ = french_areas();
  locators.emplace();
  for (const std::string& code : french_codes(geometry)) locators->emplace_back(load_system(code));
  return *locators;
}

std::vector<Area> FrenchSystems::french_part(const System& system) {
  if (!system.territory.empty()) return system.areas;
  std::vector<Area> parts;
  for (const Area& area : system.areas) {
    for (const Area& territory : territories_) {
      if (const auto part = area.within(territory)) parts.push_back(*part);
    }
  }
  return parts;
}

std::vector<Fit> FrenchSystems::fitting(Geometry geometry, Vec3 point) {
  std::vector<Fit> fits;
  for (const Locator& locator : all(geometry)) {
    const System& system = locator.system();
    const Vec3 place = locator.locate({point.x * system.unit_size, point.y * system.unit_size, point.z});
    if (!any_contains(territories_, place.x, place.y) ||
        !any_contains(system.areas, place.x, place.y, overlap))
      continue;
    const bool in_zone = any_contains(system.areas, place.x, place.y);
    if (in_zone || (geometry == Geometry::projected && system.territory == "FR"))
      fits.push_back({&locator, place.x, place.y, in_zone});
  }
  std::stable_partition(fits.begin(), fits.end(), [](const Fit& fit) { return fit.in_zone; });
  return fits;
}

}  // namespace proj_ign
