#include "identify/bare_points.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/message.h"
#include "base/wording.h"
#include "datasets/point_list.h"

namespace proj_ign::identify {
namespace {

/// A few stray points do not rule a system out.
constexpr double least_share = 0.9;

/// Adds the systems in whose areas nearly all of these points are, less those that are nowhere, such as
/// totals.
void add_fitting(const std::vector<Vec3>& points, Geometry geometry, route::Fits& fits,
                 std::vector<Candidate>& candidates) {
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
  double most = 0;
  for (const auto& [system, tally] : tallies) most = std::max(most, tally.near);
  const double enough = least_share * most;
  for (const bool in_zone : {true, false}) {
    for (const auto& [system, tally] : tallies) {
      if (tally.near >= enough && (tally.in_zone >= enough) == in_zone &&
          std::ranges::count(candidates, system->code, &Candidate::code) == 0)
        candidates.push_back({system->code, system->name, tally.sum / tally.near});
    }
  }
}

/// ITRF, and the conics made for small-scale maps, such as Grand Champ, OACI and EuroLambert. They fit almost
/// any numbers, or the same ones as Lambert II étendu.
bool is_rare(const Candidate& candidate) {
  const route::Horizontal system = route::horizontal_of(*registry::system_of(candidate.code));
  const bool is_conic = system.projection && system.projection->method == Projection::Method::lambert;
  return system.has_epochs() || (is_conic && (!system.is_french() || system.is_of_ignf()));
}

std::string name_and_code(const Candidate& candidate) {
  return cat(candidate.name, " (", candidate.code, ')');
}

std::string whereabouts(const Candidate& candidate) {
  const Vec3 at = candidate.place.value_or(Vec3{});
  const Argument system{"system", name_and_code(candidate)};
  const Argument place{"place", place_name(std::round(at.x * 100) / 100, std::round(at.y * 100) / 100)};
  const std::string department = department_at(at);
  return department.empty() ? tr("{system} would put it around {place}", {system, place})
                            : tr("{system} would put it around {place}, in {department}",
                                 {system, place, {"department", department}});
}

}  // namespace

std::vector<Candidate> systems_that_fit(const datasets::Layer& layer, route::Fits& fits) {
  std::vector<Candidate> candidates;
  if (const auto centre = layer.centre())
    add_fitting({*centre}, route::geometry_of(*centre), fits, candidates);
  if (layer.opening.empty()) return candidates;
  for (const Geometry geometry : {Geometry::geocentric, Geometry::projected, Geometry::geographic}) {
    for (const points::Layout& layout : datasets::layouts_of(layer, geometry, fits))
      add_fitting(layout.sample_points, geometry, fits, candidates);
    if (geometry == Geometry::geocentric && !candidates.empty()) break;
  }
  return candidates;
}

Verdict choose_among(std::vector<Candidate> candidates, const std::optional<Place>& near) {
  Verdict verdict{.has_definition = false};
  if (candidates.empty()) {
    verdict.reasons = {tr("it defines no system, and holds no coordinates that fit a French one")};
    return verdict;
  }
  const auto is_near = [&](const Candidate& each) {
    return near && each.place && near->is_near(*each.place);
  };
  const bool some_are_near = std::ranges::any_of(candidates, is_near);
  if (some_are_near) std::erase_if(candidates, [&](const Candidate& each) { return !is_near(each); });
  std::vector<std::string> set_aside;
  const bool some_are_common = !std::ranges::all_of(candidates, is_rare);
  for (const Candidate& each : candidates) {
    if (some_are_common && is_rare(each)) {
      set_aside.push_back(each.name);
    } else {
      verdict.candidates.push_back(each);
      verdict.reasons.push_back(whereabouts(each));
    }
  }
  const Argument place{"place", near ? near->name() : ""};
  if (some_are_near && !set_aside.empty())
    verdict.reasons.push_back(tr("these rarely used systems fit too, and are set aside: {systems}",
                                 {{"systems", joined(set_aside, ", ")}}));
  if (some_are_near && some_are_common && verdict.candidates.size() == 1) {
    verdict.crs = {route::horizontal_of(*registry::system_of(verdict.candidates[0].code))};
    verdict.candidates.clear();
    if (!set_aside.empty()) {
      verdict.warning =
          tr("{system} is chosen for its place alone, and the result is wrong if it is in one of these: "
             "{systems}",
             {{"system", verdict.crs->label()}, {"systems", joined(set_aside, ", ")}});
    }
    verdict.reasons.push_back(
        tr("it defines no system, and no other in common use puts it near {place}", {place}));
  } else if (some_are_near) {
    verdict.reasons.push_back(
        tr("it defines no system, and its being near {place} does not settle which", {place}));
  } else if (near) {
    verdict.reasons.push_back(tr("it defines no system, and none puts it near {place}", {place}));
  } else {
    verdict.reasons.push_back(
        tr("it defines no system, and numbers alone do not establish one: say where it is with --near"));
  }
  return verdict;
}

}  // namespace proj_ign::identify
