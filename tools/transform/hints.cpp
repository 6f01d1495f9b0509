#include "transform/hints.h"

#include <algorithm>

namespace proj_ign {
namespace {

constexpr std::size_t max_named = 4;

}  // namespace

std::vector<Fit> Hints::other_systems(const System& source, Vec3 point) {
  const Vec3 numbers{point.x / source.unit_size, point.y / source.unit_size, point.z};
  auto fits = systems_.fitting(numbers);
  std::erase_if(fits, [&](const Fit& fit) { return fit.locator->system().code == source.code; });
  const auto rank = [&](const Fit& fit) {
    return std::tuple{fit.locator->system().frame != source.frame, fit.locator->system().territory.empty(),
                      fit.locator->system().territory != source.territory,
                      !fit.locator->system().code.starts_with("EPSG:"), !fit.in_zone};
  };
  std::stable_sort(fits.begin(), fits.end(), [&](const Fit& a, const Fit& b) { return rank(a) < rank(b); });
  return fits;
}

bool Hints::fit_elsewhere(const System& source, Vec3 point) { return !other_systems(source, point).empty(); }

std::string Hints::for_point(const Locator& source, const Layout& layout, Vec3 point) {
  const System& system = source.system();
  const auto fits_own = [&](Vec3 other) {
    const Vec3 place = source.locate(other);
    const auto areas = systems_.french_part(system);
    return any_contains(areas, place.x, place.y);
  };
  const auto fits = other_systems(system, point);
  std::string hint;
  if (system.geometry != Geometry::geocentric && fits_own({point.y, point.x})) {
    hint += cat("; it fits with the columns swapped (--columns ", layout.y + 1, ',', layout.x + 1,
                layout.z ? cat(',', *layout.z + 1) : "", ')');
  }
  if (layout.unit == Unit::m && system.geometry == Geometry::projected) {
    for (const Unit unit : {Unit::km, Unit::hm, Unit::cm, Unit::mm}) {
      if (fits_own(scale_of(unit).value_or(1) * point))
        hint += cat("; it fits in ", description_of(unit), " (--from-unit ", name_of(unit), ')');
    }
  }
  if (fits_own(point)) return hint;
  for (std::size_t i = 0; i < std::min(fits.size(), max_named); ++i) {
    hint += cat(i == 0 ? "; the numbers fit " : ", ", fits[i].locator->system().label(),
                fits[i].in_zone ? "" : " a little past its zone");
  }
  return fits.size() > max_named ? cat(hint, " and ", fits.size() - max_named, " more") : hint;
}

}  // namespace proj_ign
