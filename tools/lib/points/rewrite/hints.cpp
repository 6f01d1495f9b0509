#include "points/rewrite/hints.h"

#include <algorithm>

#include "registry/figures.h"

namespace proj_ign::points {

std::vector<route::Fit> Hints::other_systems(const route::Horizontal& source, Vec3 point) {
  auto fits = fits_.of({point.x / source.unit, point.y / source.unit, point.z});
  std::erase_if(fits, [&](const route::Fit& fit) { return fit.system->code == source.code; });
  const registry::Territory* territory = source.frame != nullptr ? source.frame->territory : nullptr;
  std::ranges::stable_sort(fits, {}, [&](const route::Fit& fit) {
    const route::Horizontal& system = *fit.system;
    return std::tuple{system.frame != source.frame, !system.is_french(), system.frame->territory != territory,
                      system.is_of_ignf(), !fit.in_zone};
  });
  return fits;
}

std::string Hints::for_point(const route::Locator& source, const Reading& reading, Vec3 point) {
  constexpr std::size_t max_named = 4;
  const route::Horizontal& system = source.system();
  const auto fits_own = [&, areas = registry::french_part(system.is_french() ? system.frame : nullptr,
                                                          system.areas)](Vec3 other) {
    const Vec3 place = source.locate(other);
    return any_contains(areas, place.x, place.y);
  };
  const auto with = [&](const std::string& option) { return names_options_ ? cat(" (", option, ')') : ""; };
  std::string hint;
  if (system.geometry != Geometry::geocentric && fits_own({point.y, point.x})) {
    const std::string option = reading.is_in_one_cell()
                                   ? cat("--order ", reading.has_y_first ? "xy" : "yx")
                                   : "--columns " + Reading{reading.y, reading.x, reading.z}.text();
    hint += tr("; ") + tr("it fits with the coordinates swapped") + with(option);
  }
  for (const Unit unit : {Unit::km, Unit::hm, Unit::cm, Unit::mm}) {
    if (reading.x.unit == Unit::m && system.geometry == Geometry::projected &&
        fits_own(scale_of(unit).value_or(1) * point))
      hint += tr("; ") + tr("it fits in {unit}", {{"unit", description_of(unit)}}) +
              with(cat("--from-unit ", name_of(unit)));
  }
  const auto fits = other_systems(system, point);
  if (fits.empty() || fits_own(point)) return hint;
  std::vector<std::string> labels;
  for (const route::Fit& fit : std::span{fits}.first(std::min(fits.size(), max_named)))
    labels.push_back(fit.in_zone ? fit.system->label()
                                 : tr("{system} a little past its zone", {{"system", fit.system->label()}}));
  return cat(hint, tr("; "), tr("the numbers fit {systems}", {{"systems", joined(labels, ", ")}}),
             fits.size() > max_named ? "..." : "");
}

}  // namespace proj_ign::points
