#include "points/rewrite/height_plan.h"

#include <algorithm>
#include <cmath>

#include "points/layout/whole_row.h"

namespace proj_ign::points {
namespace {

using route::Crs;

std::string kind_in(const Crs& crs) {
  if (crs.horizontal.geometry == Geometry::geocentric) return tr("geocentric Z");
  return crs.altitudes ? tr("altitudes in {system}", {{"system", crs.altitudes->name}})
                       : tr("heights above the ellipsoid");
}

HeightPlan without_column(const Crs& source, const Crs& target, const Opening& opening, const Layout& layout,
                          bool chosen) {
  const bool same = source.altitudes && target.altitudes && source.altitudes->is(*target.altitudes);
  const bool asked = target.altitudes || (source.altitudes && target.ellipsoidal);
  if (asked && !same && !chosen) {
    const std::string own = layout.readings[0].text();
    throw Doubt{opening.file,
                opening.first_line,
                tr("no column holds the heights"),
                {{{"--columns", cat(own, layout.readings[0].is_in_one_cell() ? ',' + own : "", ",N")},
                  tr("if they are in column N")},
                 {options_for(layout.readings), tr("to convert the positions alone")}}};
  }
  if (target.horizontal.geometry != Geometry::geocentric) return {};
  return {HeightUse::required, HeightKind::ellipsoidal,
          tr("none are given, so they are taken as 0 for {kind}", {{"kind", kind_in(source)}})};
}

/// Those in use at that place, the official ones first, then the former ones and the target's own.
std::vector<route::Vertical> altitudes_at(Vec3 place, const Crs& source, const Crs& target) {
  std::vector<route::Vertical> found;
  const auto is_found = [&](const registry::Altitude& altitude) {
    return std::ranges::any_of(
        found, [&](const route::Vertical& each) { return each.is(route::vertical_of(altitude)); });
  };
  const auto add = [&](const registry::Altitude& altitude) {
    if (!altitude.shared && !is_found(altitude)) found.push_back(route::vertical_of(altitude));
  };
  const auto is_here = [&](const registry::Altitude& altitude) {
    const auto has_place = [&](const registry::Area& area) {
      return area.territory == altitude.territory && area.box.contains(place.x, place.y);
    };
    if (!std::isfinite(place.x))
      return source.horizontal.is_french() && source.horizontal.frame->territory == altitude.territory;
    return altitude.box ? altitude.box->contains(place.x, place.y)
                        : std::ranges::any_of(registry::areas(), has_place);
  };
  for (const registry::Surface& surface : registry::surfaces()) {
    if (surface.role == registry::Role::current && is_here(*surface.altitude)) add(*surface.altitude);
  }
  for (const registry::Levelling& levelling : registry::levellings()) {
    if (is_found(*levelling.target)) add(*levelling.source);
  }
  if (target.altitudes && std::ranges::none_of(found, [&](auto& each) { return each.is(*target.altitudes); }))
    found.push_back(*target.altitudes);
  return found;
}

/// Only those that `kind` allows.
std::vector<Doubt::Answer> kinds_for(const Crs& source, const Crs& target, Vec3 place, HeightKind kind) {
  const std::string code = source.horizontal.code.empty() ? "CRS" : source.horizontal.code;
  std::vector<Doubt::Answer> answers;
  for (const route::Vertical& each :
       kind != HeightKind::ellipsoidal ? altitudes_at(place, source, target) : std::vector<route::Vertical>{})
    answers.push_back({{"--from", cat(code, '+', each.code)},
                       tr("for altitudes in {system}", {{"system", route::spoken(each.name)}})});
  if (kind != HeightKind::altitude &&
      (source.horizontal.knows_ellipsoidal_heights || source.horizontal.frame == nullptr))
    answers.push_back(
        {{"--from", code + "+h"}, tr("for heights above the ellipsoid, as a GNSS receiver gives")});
  return answers;
}

}  // namespace

HeightPlan plan_heights(const Crs& source, const Crs& target, const Opening& opening, const Layout& layout,
                        Vec3 place, bool chosen) {
  if (!layout.has_heights) return without_column(source, target, opening, layout, chosen);
  const auto first =
      std::ranges::find_if(layout.readings, [](const Reading& reading) { return reading.z.has_value(); });
  HeightKind stated = first != layout.readings.end() ? first->height : HeightKind::unknown;
  for (const Reading& reading : layout.readings) {
    if (reading.z && reading.height != stated && stated != HeightKind::altitude) stated = reading.height;
  }
  const std::size_t line = opening.first_line + layout.preamble_lines;
  const HeightKind said = source.altitudes     ? HeightKind::altitude
                          : source.ellipsoidal ? HeightKind::ellipsoidal
                                               : HeightKind::unknown;
  if (said == HeightKind::unknown && target.has_heights() && stated != HeightKind::ellipsoidal) {
    auto answers = kinds_for(source, target, place, stated);
    const bool may_be_ellipsoidal = !answers.empty() && answers.back().options[1].ends_with("+h");
    throw Doubt{opening.file, line,
                may_be_ellipsoidal ? tr("the heights could be altitudes, or heights above the ellipsoid")
                                   : tr("the file does not say which system its altitudes are in"),
                answers};
  }
  const bool is_denied =
      !chosen && said != HeightKind::unknown && stated != HeightKind::unknown && stated != said;
  if (is_denied && target.has_heights()) {
    auto answers = kinds_for(source, target, place, stated);
    answers.push_back(
        {options_for(layout.readings), tr("if it holds {kind} all the same", {{"kind", kind_in(source)}})});
    throw Doubt{opening.file, line,
                tr("the source system has {kind}, but the heading of {column} says otherwise",
                   {{"kind", kind_in(source)}, {"column", layout.name_of(first->z.value_or(0))}}),
                answers};
  }

  const HeightKind kind = said == HeightKind::unknown || is_denied ? stated : said;
  const bool geocentric = source.horizontal.geometry == Geometry::geocentric ||
                          target.horizontal.geometry == Geometry::geocentric;
  // Nobody asks for a system without its altitudes to get the same file back.
  const bool drops_altitudes =
      source.altitudes && !is_denied && source.horizontal.code == target.horizontal.code;
  // Beside the positions of an old frame, a GNSS height is already that of the modern one.
  const bool moves = kind == HeightKind::ellipsoidal &&
                     (source.horizontal.knows_ellipsoidal_heights || source.horizontal.frame == nullptr) &&
                     !source.altitudes && target.horizontal.knows_ellipsoidal_heights;
  if (!geocentric && !target.has_heights() && !drops_altitudes && !moves)
    return {HeightUse::copied, kind, tr("they are left as they are")};
  return {geocentric ? HeightUse::required : HeightUse::converted,
          target.altitudes ? HeightKind::altitude : HeightKind::ellipsoidal,
          tr("read as {source}, written as {target}",
             {{"source", kind_in(source)}, {"target", kind_in(target)}})};
}

}  // namespace proj_ign::points
