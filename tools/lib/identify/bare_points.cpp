#include "identify/bare_points.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/message.h"
#include "base/wording.h"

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
  for (const points::PointSet& set : layer.point_sets) {
    if (set.geometry == layer.point_sets[0].geometry) add_fitting(set.points, set.geometry, fits, candidates);
  }
  if (const auto centre = layer.point_sets.empty() ? layer.centre() : std::nullopt)
    add_fitting({*centre}, route::geometry_of(*centre), fits, candidates);
  return candidates;
}

std::optional<Verdict> by_stated_system(const datasets::Layer& list, route::Fits& fits,
                                        const std::optional<Place>& near) {
  if (list.point_sets.empty() || list.point_sets[0].stated_system.systems.empty()) return std::nullopt;
  const points::Mention& stated = list.point_sets[0].stated_system;
  const std::vector<Candidate> fitting = systems_that_fit(list, fits);
  std::vector<Candidate> named;
  std::vector<Candidate> allowed;
  for (const Candidate& each : fitting) {
    const registry::System* system = registry::system_of(each.code);
    if (std::ranges::count(stated.systems, system) > 0) named.push_back(each);
    if (!stated.contradicts({route::horizontal_of(*system)})) allowed.push_back(each);
  }
  if (!std::ranges::all_of(named, is_rare)) std::erase_if(named, is_rare);
  const Argument name{"name", excerpt(joined(stated.words, " "))};
  if (named.size() == 1) {
    const route::Crs crs{route::horizontal_of(*registry::system_of(named[0].code))};
    return Verdict{.crs = crs,
                   .reasons = {tr("it names its system, {name}, and its numbers fit {system}",
                                  {name, {"system", crs.label()}})}};
  }
  if (!allowed.empty()) return choose_among(named.empty() ? allowed : named, near);
  return Verdict{.candidates = choose_among(fitting, std::nullopt).candidates,
                 .reasons = {tr("it names its system, {name}, but its numbers do not fit it", {name})}};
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
    verdict.reasons.push_back(tr("it defines no system, and numbers alone do not establish one"));
    verdict.lacks = Verdict::Lack::place;
  }
  return verdict;
}

}  // namespace proj_ign::identify
