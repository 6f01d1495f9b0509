#include "points/rewrite/height_plan.h"

#include <algorithm>

#include "points/layout/doubt.h"

namespace proj_ign::points {
namespace {

using route::Crs;

std::string kind_in(const Crs& crs) {
  if (crs.horizontal.geometry == Geometry::geocentric) return tr("geocentric Z");
  return crs.altitudes ? tr("altitudes in {system}", {{"system", crs.altitudes->name}})
                       : tr("heights above the ellipsoid");
}

HeightPlan without_column(const Crs& source, const Crs& target, const std::string& file, bool chosen) {
  const bool same = source.altitudes && target.altitudes && source.altitudes->is(*target.altitudes);
  const bool asked = target.altitudes || (source.altitudes && target.ellipsoidal);
  if (asked && !same && !chosen)
    throw DataError{file, tr("no column holds the heights: name it with --columns X,Y,HEIGHT")};
  if (target.horizontal.geometry != Geometry::geocentric) return {};
  return {HeightUse::required, HeightKind::ellipsoidal,
          tr("none are given, so they are taken as 0 for {kind}", {{"kind", kind_in(source)}})};
}

/// Those that the source's territory has a geoid for, or the target's own.
std::vector<Doubt::Answer> kinds_for(const Crs& source, const Crs& target) {
  const std::string code = source.horizontal.code.empty() ? "CRS" : source.horizontal.code;
  std::vector<Doubt::Answer> answers;
  const auto offer = [&](std::string_view altitudes, std::string_view name) {
    answers.push_back(
        {{"--from", cat(code, '+', altitudes)}, tr("for altitudes in {system}", {{"system", name}})});
  };
  if (target.altitudes) offer(target.altitudes->code, target.altitudes->name);
  const registry::Frame* frame = (source.horizontal.is_french() ? source : target).horizontal.frame;
  for (const registry::Surface& surface : registry::surfaces()) {
    const bool is_local =
        frame != nullptr && surface.altitude->territory == frame->territory && !surface.altitude->shared;
    if (!target.altitudes && is_local && surface.role == registry::Role::current)
      offer(surface.altitude->usual_code, surface.altitude->name);
  }
  answers.push_back(
      {{"--from", code + "+h"}, tr("for heights above the ellipsoid, as a GNSS receiver gives")});
  return answers;
}

}  // namespace

HeightPlan plan_heights(const Crs& source, const Crs& target, const Opening& opening, const Layout& layout,
                        bool chosen) {
  if (!layout.has_heights) return without_column(source, target, opening.file, chosen);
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
    throw Doubt{opening.file, line,
                tr("the heights could be altitudes, or heights above the ellipsoid; choose with"),
                kinds_for(source, target)};
  }
  const bool is_denied =
      !chosen && said != HeightKind::unknown && stated != HeightKind::unknown && stated != said;
  if (is_denied && target.has_heights()) {
    Doubt::Answer as_said{{}, tr("if it holds {kind} all the same", {{"kind", kind_in(source)}})};
    for (const Reading& reading : layout.readings)
      as_said.options.insert(as_said.options.end(), {"--columns", reading.text()});
    auto answers = kinds_for(source, target);
    std::erase_if(answers, [&](auto& answer) {
      return answer.options[1].ends_with("+h") == (said == HeightKind::ellipsoidal);
    });
    answers.push_back(as_said);
    throw Doubt{
        opening.file, line,
        tr("--from says that the file has {kind}, but the heading of {column} says otherwise; choose with",
           {{"kind", kind_in(source)}, {"column", layout.name_of(first->z.value_or(0))}}),
        answers};
  }

  const HeightKind kind = said == HeightKind::unknown || is_denied ? stated : said;
  const bool geocentric = source.horizontal.geometry == Geometry::geocentric ||
                          target.horizontal.geometry == Geometry::geocentric;
  // Nobody asks for a system without its altitudes to get the same file back.
  const bool drops_altitudes =
      source.altitudes && !is_denied && source.horizontal.code == target.horizontal.code;
  const bool moves =
      kind == HeightKind::ellipsoidal && !source.altitudes && target.horizontal.knows_ellipsoidal_heights;
  if (!geocentric && !target.has_heights() && !drops_altitudes && !moves)
    return {HeightUse::copied, kind, tr("they are left as they are")};
  return {geocentric ? HeightUse::required : HeightUse::converted,
          target.altitudes ? HeightKind::altitude : HeightKind::ellipsoidal,
          tr("read as {source}, written as {target}",
             {{"source", kind_in(source)}, {"target", kind_in(target)}})};
}

}  // namespace proj_ign::points
