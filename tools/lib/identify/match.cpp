#include "identify/match.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/message.h"
#include "base/wording.h"
#include "identify/datums.h"
#include "route/fits.h"
#include "route/step.h"

namespace proj_ign::identify {
namespace {

using registry::Comparison;
using registry::System;

constexpr double far_off = 5000;  // metres
/// The published shifts of one frame differ by up to 20 m; those of two frames, by much more.
constexpr double shift_tolerance = 30;

std::string distance_text(double metres) {
  return cat(rounded(metres, metres < 0.1 ? 3 : metres < 100 ? 1 : 0), " m");
}

std::string label_of(const System& system) { return route::horizontal_of(system).label(); }

/// Only a frame that has a system in grads can have been written in them.
bool is_from_paris(const route::Horizontal& system) {
  return std::ranges::any_of(registry::systems(), [&](const System& other) {
    return other.frame == system.frame && other.unit != 1;
  });
}

/// Itself if it has no code with heights, as a projected one has not.
const System& in_three_dimensions(const System& system) {
  for (const System& other : registry::systems()) {
    if (other.usual_code == system.usual_code && other.datum == system.datum && other.has_height)
      return other;
  }
  return system;
}

class Matcher {
 public:
  Matcher(const datasets::Definition& definition, std::optional<Vec3> centre)
      : definition_{definition},
        figures_{definition.figures},
        centre_{centre},
        datum_{datum_named(definition.datum)} {}

  Verdict run() {
    describe();
    if (projected() && !figures_.projection) return refuse(tr("no French system uses this projection"));
    all_ = registry::compare_with_all(figures_);
    std::vector<Comparison> matches;
    std::ranges::copy_if(all_, std::back_inserter(matches),
                         [&](auto& each) { return is_close(figures_, each); });
    if (datum_) {
      keep_named_datum(*datum_, matches);
    } else {
      keep_likely_datums(matches);
    }
    if (matches.empty()) return refuse(why_none());
    if (std::ranges::any_of(matches,
                            [&](auto& each) { return each.system->frame != matches[0].system->frame; })) {
      return refuse(tr("the file does not say which datum it is on, and it could be {systems}",
                       {{"systems", propose(matches)}}));
    }
    return accept(matches[0]);
  }

 private:
  bool projected() const { return figures_.geometry == Geometry::projected; }
  void say(std::string reason) { verdict_.reasons.push_back(std::move(reason)); }
  Verdict refuse(std::string reason) {
    say(std::move(reason));
    return std::move(verdict_);
  }

  /// Makes them the candidates, and names the first few.
  std::string propose(const std::vector<Comparison>& comparisons) {
    constexpr std::size_t max_named = 6;
    std::vector<std::string> labels;
    for (const Comparison& each : comparisons) {
      verdict_.candidates.push_back({cat(each.system->code), cat(each.system->name), place_in(*each.system)});
      if (labels.size() < max_named) labels.push_back(label_of(*each.system));
    }
    return cat(joined(labels, ", "), comparisons.size() > max_named ? "..." : "");
  }

  void describe() {
    const Argument origin{"origin", definition_.origin};
    const Argument name{"name", excerpt(definition_.name)};
    say(definition_.datum.empty() ? tr("read from {origin}: {name}, on an unnamed datum", {origin, name})
                                  : tr("read from {origin}: {name}, on the datum {datum}",
                                       {origin, name, {"datum", excerpt(definition_.datum)}}));
    std::string coordinates = figures_.geometry == Geometry::geocentric ? tr("geocentric")
                              : projected()                             ? definition_.method
                                                                        : angles_text();
    if (figures_.projection) coordinates = route::words_for(*figures_.projection);
    say(tr("ellipsoid a = {a} m, b = {b} m; {coordinates}", {{"a", rounded(figures_.ellipsoid.a, 3)},
                                                             {"b", rounded(figures_.ellipsoid.b(), 3)},
                                                             {"coordinates", coordinates}}));
  }

  std::string angles_text() const {
    const Argument unit{"unit", figures_.unit == 1     ? tr("degrees")
                                : figures_.unit == 0.9 ? tr("grads")
                                                       : tr("angles")};
    return figures_.meridian == 0
               ? tr("{unit} from Greenwich", {unit})
               : tr("{unit} from {longitude}° east", {unit, {"longitude", rounded(figures_.meridian, 9)}});
  }

  bool is_on_named(const System& system) const {
    return datum_ && (datum_->frames.contains(system.frame) || datum_->frames.contains(&datum_frame(system)));
  }

  void keep_named_datum(const NamedDatum& datum, std::vector<Comparison>& matches) {
    const auto other = [&](const Comparison& each) { return !is_on_named(*each.system); };
    // Lambert-93 is French whatever satellite datum it is said to be on; a UTM zone is anybody's.
    const System* first = matches.empty() ? nullptr : matches[0].system;
    if (first != nullptr && std::ranges::all_of(matches, other) && first->is_french_projection &&
        first->frame->territory != nullptr && first->frame->has_heights()) {
      say(tr("the datum is given as {given}, but this projection is only used on {datum}",
             {{"given", datum.name}, {"datum", first->frame->name}}));
      datum_.reset();
      matches.resize(1);
      return;
    }
    std::erase_if(matches, other);
  }

  void keep_likely_datums(std::vector<Comparison>& matches) const {
    std::erase_if(matches,
                  [&](auto& each) { return !agrees_on_shift(figures_, *each.system, shift_tolerance); });
    const auto prefer = [&](const auto& wanted) {
      const auto is_wanted = [&](const Comparison& each) { return wanted(*each.system); };
      if (std::ranges::any_of(matches, is_wanted)) std::erase_if(matches, std::not_fn(is_wanted));
    };
    prefer([&](const System& system) { return mentions_frame(definition_, *system.frame); });
    prefer([&](const System& system) { return !system.frame->has_epochs(); });
    prefer([&](const System& system) { return holds_centre(system, 0); });
    // GRS 80 and WGS 84 differ by 0.1 mm, which programs keep.
    prefer([&](const System& system) {
      return registry::ellipsoid_gap(figures_.ellipsoid, system.frame->ellipsoid) < 5e-5;
    });
  }

  std::optional<Vec3> place_in(const System& system) const {
    if (!centre_ || system.geometry == Geometry::geocentric) return std::nullopt;
    return route::Locator{route::horizontal_of(system)}.locate(system.unit * *centre_);
  }

  bool holds_centre(const System& system, double margin) const {
    const auto place = place_in(system);
    return !place || any_contains(system.areas, place->x, place->y, margin);
  }

  /// The systems that it would be, on their own ellipsoid and datum.
  std::vector<Comparison> twins() const {
    std::vector<Comparison> found;
    for (const Comparison& each : all_) {
      registry::Figures moved = figures_;
      moved.ellipsoid = each.system->frame->ellipsoid;
      const bool is_twin =
          projected() ? each.worst < far_off && compare(moved, *each.system).worst <= registry::rounding_gap
                      : is_close(figures_, each);
      if (is_twin && !each.system->frame->has_epochs()) found.push_back(each);
    }
    return found;
  }

  std::string why_none() {
    const auto on_named = [&](const Comparison& each) { return is_on_named(*each.system); };
    if (const auto alike = twins(); !alike.empty() && std::ranges::none_of(alike, on_named)) {
      std::string oddity =
          datum_ ? tr("its datum, {datum}, is not that of a French system like it", {{"datum", datum_->name}})
          : is_close(figures_, alike[0]) ? tr("its shift to WGS 84 is not that of a French system like it")
                                         : tr("its ellipsoid is not that of a French system like it");
      if (!projected()) return oddity;
      return cat(
          oddity, ". ",
          tr("If the file is mislabelled, the candidates are {systems}", {{"systems", propose(alike)}}));
    }
    if (figures_.geometry == Geometry::geographic)
      return tr("no French system has this datum and ellipsoid, with {angles}", {{"angles", angles_text()}});
    if (!projected()) return tr("no French geocentric system has this datum, ellipsoid and unit");
    const auto named =
        std::ranges::find_if(all_, [&](auto& each) { return on_named(each) && each.worst < far_off; });
    const Comparison& closest = named != all_.end() ? *named : all_.front();
    if (closest.worst > far_off) return tr("this is none of the listed French systems");
    const Argument system{"system", propose({closest})};
    const Argument distance{"distance", distance_text(closest.worst)};
    return registry::ellipsoid_gap(figures_.ellipsoid, closest.system->frame->ellipsoid) <
                   registry::rounding_gap
               ? tr("the closest French system is {system}, but this definition is up to {distance} off it",
                    {system, distance})
               : tr("the closest French system is {system}, but this definition is up to {distance} off it, "
                    "on another ellipsoid",
                    {system, distance});
  }

  Verdict accept(const Comparison& found) {
    const System& flat = datum_ ? on_datum(*found.system, *datum_) : *found.system;
    const System& system = definition_.has_ellipsoidal_height ? in_three_dimensions(flat) : flat;
    const Argument label{"system", label_of(system)};
    say(found.worst <= registry::exact_gap
            ? tr("these are the parameters of {system}", {label})
            : tr("this approximates {system}, to {mean} on average and {worst} at worst",
                 {label, {"mean", distance_text(found.mean)}, {"worst", distance_text(found.worst)}}));
    if (!datum_ && !mentions_frame(definition_, *system.frame))
      say(tr("the datum is deduced from the parameters: no other French system has them"));
    if (!definition_.claimed_code.empty() && definition_.claimed_code != system.code)
      say(tr("the file calls itself {code}", {{"code", definition_.claimed_code}}));
    if (centre_ && !holds_centre(system, overhang)) return refuse_centre(*centre_, label);
    verdict_.crs = {route::horizontal_of(system), altitudes_of(definition_),
                    definition_.has_ellipsoidal_height};
    if (!definition_.vertical_name.empty() && !verdict_.crs->altitudes)
      say(tr("its altitudes, {name}, are not French ones, and are left out",
             {{"name", excerpt(definition_.vertical_name)}}));
    return std::move(verdict_);
  }

  Verdict refuse_centre(Vec3 centre, const Argument& system) {
    std::vector<Comparison> others;
    route::Fits fits;
    for (const route::Fit& fit : fits.of(centre)) others.push_back({registry::system_of(fit.system->code)});
    const Argument point{"point", cat(rounded(centre.x, 3), ' ', rounded(centre.y, 3))};
    return refuse(others.empty() ? tr("its data, around {point}, is far outside {system}", {point, system})
                                 : tr("its data, around {point}, is far outside {system}: it fits {systems}",
                                      {point, system, {"systems", propose(others)}}));
  }

  const datasets::Definition& definition_;
  const registry::Figures& figures_;
  std::optional<Vec3> centre_;
  std::optional<NamedDatum> datum_;
  std::vector<Comparison> all_;
  Verdict verdict_;
};

}  // namespace

Verdict match(const datasets::Definition& definition, std::optional<Vec3> centre) {
  Verdict verdict = Matcher{definition, centre}.run();
  if (verdict.crs || !verdict.candidates.empty() || !definition.figures.projection) return verdict;
  // Programs disagree on whether the origin of a system in grads is written in grads or in degrees.
  for (const double factor : {0.9, 1 / 0.9}) {
    datasets::Definition reread = definition;
    Projection& projection = *reread.figures.projection;
    for (double* angle : {&projection.latitude, &projection.parallel_1, &projection.parallel_2})
      *angle *= factor;
    Verdict second = Matcher{reread, centre}.run();
    if (!second.crs || !is_from_paris(second.crs->horizontal)) continue;
    second.reasons.push_back(tr(
        "its latitudes confuse grads and degrees, so other programs may put it hundreds of kilometres off"));
    return second;
  }
  return verdict;
}

std::optional<route::Crs> on_named_datum(const datasets::Definition& definition,
                                         libproj::Catalogue& catalogue) {
  const registry::Figures& figures = definition.figures;
  const auto datum = datum_named(definition.datum);
  if (!datum || datum->frames.size() != 1) return std::nullopt;
  const registry::Frame& frame = **datum->frames.begin();
  if (registry::ellipsoid_gap(figures.ellipsoid, frame.ellipsoid) >= registry::exact_gap) return std::nullopt;
  const bool angles = figures.geometry == Geometry::geographic;
  if (figures.unit != 1 && (angles ? figures.unit != 0.9 : figures.geometry == Geometry::geocentric))
    return std::nullopt;

  route::Horizontal system{.name = definition.name,
                           .geometry = figures.geometry,
                           .three_dimensional = figures.geometry == Geometry::geocentric,
                           .unit = angles ? figures.unit : 1,
                           .meridian = figures.geometry == Geometry::projected ? 0 : figures.meridian,
                           .ellipsoid = frame.ellipsoid,
                           .datum_name = datum->name,
                           .projection = figures.unit == 1 ? figures.projection : std::nullopt,
                           .definition = definition.wkt};
  if (system.geometry == Geometry::projected && !system.projection)
    system.other_projection = catalogue.plane_of(definition.wkt);
  system.put_on(frame);
  return route::Crs{system, altitudes_of(definition),
                    system.three_dimensional || definition.has_ellipsoidal_height};
}

}  // namespace proj_ign::identify
