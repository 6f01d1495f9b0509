#include "identify/bare_points.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/message.h"
#include "base/wording.h"
#include "points/file_source.h"
#include "points/layout.h"
#include "points/text_input.h"
#include "route/fits.h"

namespace proj_ign::identify {
namespace {

/// A few stray points do not rule a system out.
constexpr double least_share = 0.9;

/// Adds the systems in whose areas nearly all of these points are, under `heading`.
void add_fitting(const std::vector<Vec3>& points, Geometry geometry, route::Fits& fits,
                 const std::string& heading, Verdict& verdict) {
  struct Tally {
    double near = 0;
    double in_zone = 0;
    Vec3 sum;
  };
  std::map<const route::Horizontal*, Tally> tallies;  // in the registry's order
  for (const Vec3& point : points) {
    for (const route::Fit& fit : fits.of(geometry, point)) {
      Tally& tally = tallies[fit.system];
      tally = {tally.near + 1, tally.in_zone + (fit.in_zone ? 1 : 0),
               tally.sum + Vec3{fit.longitude, fit.latitude}};
    }
  }
  const double enough = least_share * static_cast<double>(points.size());
  std::erase_if(tallies, [&](const auto& entry) { return entry.second.near < enough; });
  if (!tallies.empty()) verdict.reasons.push_back(heading);
  for (const bool in_zone : {true, false}) {
    for (const auto& [system, tally] : tallies) {
      if ((tally.in_zone >= enough) != in_zone) continue;
      const Vec3 mean = tally.sum / tally.near;
      const Argument place{"place",
                           place_name(std::round(mean.x * 100) / 100, std::round(mean.y * 100) / 100)};
      verdict.reasons.push_back(
          "  " + (in_zone ? tr("{system}: around {place}", {{"system", system->label()}, place})
                          : tr("{system}: around {place}, past the limit of its zone",
                               {{"system", system->label()}, place})));
      if (std::ranges::find(verdict.candidates, system->code, &Candidate::code) == verdict.candidates.end())
        verdict.candidates.push_back({system->code, system->name, mean});
    }
  }
}

}  // namespace

Verdict by_centre(Vec3 centre) {
  route::Fits fits;
  Verdict verdict;
  add_fitting({centre}, route::geometry_of(centre), fits, tr("the middle of its extent fits these systems:"),
              verdict);
  return verdict;
}

Verdict by_points_in(const std::string& file) {
  points::FileSource source{os::File::to_read(file)};
  points::TextInput input{source};
  route::Fits fits;
  Verdict verdict;
  for (const Geometry geometry : {Geometry::geocentric, Geometry::projected, Geometry::geographic}) {
    // Small numbers are in some Lambert zone, but are far likelier to be angles, or no coordinates at all.
    const auto fits_some = [&](Vec3 point) {
      return route::geometry_of(point) == geometry && !fits.of(geometry, point).empty();
    };
    const points::Unit unit = geometry == Geometry::geographic ? points::Unit::deg : points::Unit::m;
    for (const points::Layout& layout :
         points::plausible_layouts({file, input.opening()}, {geometry, unit, fits_some})) {
      add_fitting(layout.sample_points, geometry, fits,
                  trn("the first point, in {x} and {y}, in {unit}, fits these systems:",
                      "the first {count} points, in {x} and {y}, in {unit}, fit these systems:",
                      layout.sample_points.size(),
                      {{"x", layout.name_of(layout.readings[0].x.column)},
                       {"y", layout.name_of(layout.readings[0].y.column)},
                       {"unit", description_of(layout.written_as)}}),
                  verdict);
    }
    if (geometry == Geometry::geocentric && !verdict.candidates.empty()) break;
  }
  return verdict;
}

}  // namespace proj_ign::identify
