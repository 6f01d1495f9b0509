#include "route/frame_change.h"

#include <cmath>

#include "base/error.h"
#include "base/wording.h"
#include "grid/geocentric_shift.h"
#include "ops/shared_grid.h"
#include "vector/helmert_words.h"

namespace proj_ign::route {
namespace {

using registry::Frame;
using registry::Leg;
using registry::Shift;
using registry::Side;

using GeocentricFormula = std::function<std::optional<Vec3>(Vec3, double)>;

std::string parameters_of(const Helmert& set) {
  const auto three = [](Vec3 values, double unit) {
    return cat(rounded(values.x / unit, 6), " ; ", rounded(values.y / unit, 6), " ; ",
               rounded(values.z / unit, 6));
  };
  const Argument translation{"translation", three(set.translation, 1)};
  if (set == Helmert{set.translation}) return tr("translation of {translation} m", {translation});
  return tr("translation of {translation} m, rotation of {rotation} seconds, scale of {scale} ppm",
            {translation,
             {"rotation", three(set.rotation, Angle::from_arc_seconds(1).radians())},
             {"scale", rounded(set.scale_difference * 1e6, 6)}});
}

std::string in_direction(const std::string& method, bool backwards) {
  return backwards ? tr("inverse of: {method}", {{"method", method}}) : method;
}

Term geocentric_term(const Ellipsoid& from, const Ellipsoid& to, const std::string& words,
                     const GeocentricFormula& formula) {
  return {{cat(from_degrees, " +step +proj=cart", words_for(from), " +step ", words, " +step +inv +proj=cart",
               words_for(to), to_degrees),
           [=](Vec3 point, double epoch) -> std::optional<Vec3> {
             const auto moved = formula(from.to_geocentric(place_of(point)), epoch);
             return moved ? std::optional{degrees_of(to.to_geographic(*moved))} : std::nullopt;
           }}};
}

/// A set that drifts is taken at `epoch`, or without one at each point's own.
Term similarity_term(const Leg& leg, const Shift& shift, bool backwards, std::optional<double> epoch = {}) {
  const auto at = [&shift](double year) {
    return shift.epoch ? shift.set.after(year - *shift.epoch, shift.rates) : shift.set;
  };
  const std::string words = shift.epoch && !epoch
                                ? vector::drifting_words(shift.set, shift.rates, *shift.epoch)
                                : "+proj=ign_helmert" + vector::helmert_words(at(epoch.value_or(0)), "");
  Term term = geocentric_term(leg.source->ellipsoid, leg.target->ellipsoid,
                              cat(backwards ? "+inv " : "", words), [=](Vec3 point, double own) {
                                const Helmert set = at(epoch.value_or(own));
                                return backwards ? set.inverse(point) : set.forward(point);
                              });
  term.text = parameters_of(at(epoch.value_or(shift.epoch.value_or(0))));
  if (shift.epoch && !epoch) {
    term.text =
        tr("{parameters} in {epoch}; each year, {rates}",
           {{"parameters", term.text}, {"epoch", *shift.epoch}, {"rates", parameters_of(shift.rates)}});
  }
  term.text = in_direction(term.text, backwards);
  term.bound = bound_of(shift.precision_code);
  return term;
}

/// Unlike in a PROJ client, a point does not go on past the edge of the grid.
Term grid_term(const Shift& shift, bool backwards) {
  const auto grid = SharedGrid{cat(shift.grid), GridKind::geocentric_translation}.get();
  const GeocentricShift method{grid, shift.target->ellipsoid, shift.set.translation};
  const auto [from, to] =
      backwards ? std::pair{shift.target, shift.source} : std::pair{shift.source, shift.target};
  Term term = geocentric_term(from->ellipsoid, to->ellipsoid,
                              cat(backwards ? "+inv " : "", "+proj=ign_gr3d +grid=", shift.grid,
                                  vector::helmert_words({shift.set.translation}, "")),
                              [method, backwards](Vec3 point, double) {
                                return backwards ? method.inverse(point) : method.forward(point);
                              });
  term.text = in_direction(
      tr("geocentric translation, interpolated in the grid {grid}", {{"grid", shift.grid}}), backwards);
  term.grid = shift.grid;
  term.nodes = grid;
  term.nodes_after = !backwards;
  return term;
}

Way way_of(const Leg& leg, const Shift& shift) {
  Way way;
  if (!shift.grid.empty()) {
    way.terms.push_back(grid_term(shift, leg.backwards));
  } else if (leg.backwards && shift.way_back != nullptr) {
    way.terms.push_back(similarity_term(leg, *shift.way_back, false));
  } else {
    way.terms.push_back(similarity_term(leg, shift, leg.backwards));
  }
  if (shift.side == Side::none) return way;
  way.serves = [&shift](double longitude, double latitude) {
    const double past =
        (shift.side == Side::north || shift.side == Side::south ? latitude : longitude) - shift.boundary;
    return shift.side == Side::north || shift.side == Side::east ? past > 0 : past < 0;
  };
  return way;
}

/// PROJ's clients may get a copy of a grid that stops at the border. A point of its own frame gets the whole.
const Shift* whole_shift(const Leg& leg) {
  return leg.shift != nullptr && leg.shift->french_part_of != nullptr ? leg.shift->french_part_of : leg.shift;
}

Stage stage_of(const Leg& leg) {
  Stage stage{.accuracy = leg.accuracy};
  std::string method = tr("same coordinates");
  if (const Shift* shift = whole_shift(leg)) {
    method = shift->grid.empty() ? shift->id : shift->grid;
    for (const Shift& finer : registry::shifts()) {
      if (finer.refines != shift) continue;
      stage.ways.push_back(way_of(leg, finer));
      if (finer.side != Side::none) method = tr("by group of islands");
    }
    stage.ways.push_back(way_of(leg, *shift));
  } else {
    stage.ways.emplace_back();
  }
  stage.name = tr("{source} to {target} (IGN: {method})",
                  {{"source", leg.source->name}, {"target", leg.target->name}, {"method", method}});
  return stage;
}

std::vector<Leg> reversed(std::span<const Leg> legs) {
  std::vector<Leg> back;
  for (const Leg& leg : legs)
    back.insert(back.begin(), {leg.target, leg.source, leg.shift, !leg.backwards, leg.accuracy});
  return back;
}

/// From an ITRF to the hub; none from the hub itself.
std::vector<Leg> legs_to_hub(const Frame& frame) {
  const Frame* hub = registry::epochs().front().hub;
  for (const Shift& shift : registry::shifts()) {
    const bool backwards = shift.source == hub;
    if ((backwards ? shift.target : shift.source) == &frame && (backwards || shift.target == hub))
      return {{&frame, hub, &shift, backwards, shift.accuracy}};
  }
  return {};
}

FrameChange change_by(std::span<const Leg> legs) {
  FrameChange change;
  bool all_circes = true;
  bool has_epochs = false;
  for (const Leg& leg : legs) {
    change.stages.push_back(stage_of(leg));
    const Shift* shift = whole_shift(leg);
    change.moves_points = change.moves_points || shift != nullptr;
    all_circes = all_circes && shift != nullptr &&
                 std::minmax(shift->source, shift->target) == std::minmax(leg.source, leg.target);
    has_epochs = has_epochs || leg.source->has_epochs() || leg.target->has_epochs();
  }
  using enum FrameChange::Class;
  change.precision = all_circes && legs.size() == 1               ? of_its_step
                     : legs.empty() || (all_circes && has_epochs) ? none
                                                                  : of_its_accuracy;
  return change;
}

/// Turns with the plate, at a constant height. A similarity counts time from its own epoch: the other way.
Way plate_motion(const registry::Plate& plate, double epoch) {
  const Helmert rates{.rotation = -1 * plate.rotation};
  const std::string words = vector::drifting_words({}, rates, epoch);
  const Step step{cat(from_degrees, " +step +proj=push +v_3 +step +proj=cart +step ", words,
                      " +step +inv +proj=cart +step +proj=pop +v_3", to_degrees),
                  [=](Vec3 point, double own) {
                    const Vec3 moved = degrees_of(grs80.to_geographic(
                        Helmert{}.after(own - epoch, rates).forward(grs80.to_geocentric(place_of(point)))));
                    return Vec3{moved.x, moved.y, point.z};
                  }};
  std::vector<Box> boxes;
  for (const registry::Area& area : registry::areas()) {
    if (area.territory == plate.territory && area.frame->territory != nullptr) boxes.push_back(area.box);
  }
  return {{{step, tr("motion of the tectonic plate, up to {epoch}", {{"epoch", epoch}}), "",
            registry::epochs().front().plate_accuracy}},
          [boxes](double longitude, double latitude) { return any_contains(boxes, longitude, latitude); }};
}

}  // namespace

double FrameChange::accuracy() const {
  double sum = 0;
  for (const Stage& stage : stages) sum += stage.accuracy;
  return sum;
}

std::optional<FrameChange> frame_change(FrameEnd source, FrameEnd target) {
  if (source.frame == target.frame) return FrameChange{};
  const registry::Chain* best = nullptr;
  const auto rank = [](const registry::Chain& chain) {
    return int{chain.for_ignf_source} + int{chain.for_ignf_target};
  };
  for (const registry::Chain& chain : registry::chains()) {
    const auto [first, last] =
        chain.source == source.frame ? std::pair{source, target} : std::pair{target, source};
    const bool serves = chain.source == first.frame && chain.target == last.frame &&
                        (first.is_of_ignf || !chain.for_ignf_source) &&
                        (last.is_of_ignf || !chain.for_ignf_target);
    if (serves && (best == nullptr || rank(chain) > rank(*best))) best = &chain;
  }
  if (best == nullptr) return std::nullopt;
  if (best->refused)
    throw DataError{tr("IGN publishes no transformation for {system}", {{"system", best->source->name}})};
  FrameChange change = best->source == source.frame ? change_by(best->legs) : change_by(reversed(best->legs));
  change.in_france_only = best->in_france_only;
  return change;
}

std::optional<FrameChange> readjustment(const Horizontal& source, const Horizontal& target) {
  for (const registry::Readjustment& each : registry::readjustments()) {
    const bool backwards = each.target == source.datum_code && each.source == target.datum_code;
    if (!backwards && (each.source != source.datum_code || each.target != target.datum_code)) continue;
    Term term = geocentric_term(
        source.ellipsoid, target.ellipsoid,
        cat(backwards ? "+inv " : "", "+proj=ign_helmert", vector::helmert_words(each.set, "")),
        [&each, backwards](Vec3 point, double) {
          return backwards ? each.set.inverse(point) : each.set.forward(point);
        });
    term.text = in_direction(parameters_of(each.set), backwards);
    Stage stage{tr("{source} to {target} (IGN: {method})",
                   {{"source", backwards ? each.target_name : each.source_name},
                    {"target", backwards ? each.source_name : each.target_name},
                    {"method", each.reference}}),
                each.accuracy};
    stage.ways.push_back({{term}});
    return FrameChange{
        .stages = {std::move(stage)}, .precision = FrameChange::Class::of_its_accuracy, .moves_points = true};
  }
  return std::nullopt;
}

FrameChange epoch_change(const Frame& source, const Frame& target, double epoch) {
  const registry::Epochs& epochs = registry::epochs().front();
  FrameChange change = change_by(legs_to_hub(source));
  Stage motion{
      tr("Motion of the plate in {frame}, to epoch {epoch}", {{"frame", epochs.hub->name}, {"epoch", epoch}}),
      epochs.plate_accuracy};
  for (const registry::Plate& plate : registry::plates()) motion.ways.push_back(plate_motion(plate, epoch));
  change.stages.push_back(std::move(motion));
  for (const Leg& leg : reversed(legs_to_hub(target))) {
    change.stages.push_back(stage_of(leg));
    change.stages.back().ways.at(0).terms.at(0) = similarity_term(leg, *leg.shift, leg.backwards, epoch);
  }
  change.precision = change.stages.size() == 1 ? FrameChange::Class::of_its_step : FrameChange::Class::none;
  change.moves_points = true;
  return change;
}

}  // namespace proj_ign::route
