#include "route/route.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.h"
#include "base/wording.h"
#include "grid/precision.h"
#include "route/factors.h"

namespace proj_ign::route {
namespace {

std::string_view class_within(double metres) { return precision_class_within(metres).label; }

void refuse_lost(const Places& places, PointBlock& points, Refusal refusal) {
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (std::isnan(places.longitude[i]) && points.refusals[i] == Refusal::none) points.refusals[i] = refusal;
  }
}

void run_stage(const Stage& stage, Places& places, PointBlock& points) {
  stage.run(places);
  refuse_lost(places, points,
              !stage.problem.empty() ? Refusal::missing_grid
              : stage.reads_grids()  ? Refusal::outside_grid
                                     : Refusal::no_operation);
}

}  // namespace

Route::Route(Request request, Elsewhere& elsewhere)
    : request_{std::move(request)},
      elsewhere_{elsewhere},
      source_{request_.source.horizontal},
      target_{request_.target.horizontal},
      plan_{plan_for(request_)} {
  const Horizontal& from = request_.source.horizontal;
  if (request_.converts_heights && request_.source.ellipsoidal && from.frame != nullptr &&
      !from.knows_ellipsoidal_heights && from.geometry != Geometry::geocentric) {
    throw DataError{
        tr("{system} has no ellipsoidal heights, and a GNSS height is not above its ellipsoid: convert the "
           "positions alone to a modern system first, and then the heights from that system",
           {{"system", from.label()}})};
  }
  if (plan_) {
    own_operation_ = plan_->account();
    for (const Plan::HeightStage& each : plan_->heights) {
      if (each.stage.ways.empty() && !plan_->is_at_home) throw DataError{each.stage.problem};
    }
  } else if (request_.target_epoch || foreign_route() == nullptr) {
    throw DataError{tr("no transformation is known from {source} to {target}",
                       {{"source", request_.source.label()}, {"target", request_.target.label()}})};
  }
  if (!request_.with_factors) return;
  const Locator& projected = target_.plane() != nullptr ? target_ : source_;
  if (projected.plane() == nullptr) throw UsageError{tr("--factors needs a projected system")};
  if (!is_conformal(projected)) {
    throw UsageError{tr("--factors: {system} is not conformal, so its scale depends on the direction",
                        {{"system", projected.system().label()}})};
  }
}

const ForeignRoute* Route::foreign_route() const {
  std::call_once(planning_, [this] { foreign_route_ = elsewhere_.plan(request_); });
  return foreign_route_.get();
}

bool Route::is_identity() const {
  const Horizontal& from = source_.system();
  const Horizontal& to = target_.system();
  if (from.other_projection || to.other_projection)
    return from.code == to.code && from.definition == to.definition;
  return from.has_frame_of(to) && !(plan_ && plan_->position.moves_points) && from.geometry == to.geometry &&
         from.projection == to.projection && from.unit == to.unit && from.meridian == to.meridian;
}

const Operation& Route::operation(std::size_t index) const {
  return index == 0 ? own_operation_ : foreign_route()->operations().at(index - 1);
}

Refusal Route::check_areas(double longitude, double latitude) const {
  if (!any_contains(source_.system().areas, longitude, latitude)) return Refusal::outside_source;
  if (!any_contains(target_.system().areas, longitude, latitude, max_datum_shift))
    return Refusal::outside_target;
  if (!request_.converts_heights) return Refusal::none;
  const auto outside = [&](const std::optional<Vertical>& altitudes) {
    const auto area = altitudes ? altitudes->area() : std::nullopt;
    return area && !area->contains(longitude, latitude);
  };
  if (outside(request_.source.altitudes)) return Refusal::outside_source_heights;
  return outside(request_.target.altitudes) ? Refusal::outside_target_heights : Refusal::none;
}

void Route::run_heights(const Plan& plan, Places source, Places& places, PointBlock& points) const {
  using enum Plan::HeightStage::Does;
  for (const auto& [stage, does] : plan.heights) {
    std::vector<double> altitudes = does == carries_altitude ? source.height : std::vector<double>{};
    std::vector<double> variance =
        does == offsets_height ? std::vector<double>{} : std::exchange(source.variance, {});
    run_stage(stage, source, points);
    if (does == carries_altitude) source.height = std::move(altitudes);
    if (does != offsets_height) source.variance = std::move(variance);
  }
  places.height = source.height;
  if (plan.class_of_copy && request_.with_precision) plan.class_of_copy->run(source);
  for (std::size_t i = 0; i < source.variance.size() && (plan.class_of_copy || !plan.heights.empty()); ++i) {
    const bool unknown = plan.has_no_height_class || std::isnan(source.longitude[i]);
    points.details[i].vertical_precision = class_within(unknown ? INFINITY : std::sqrt(source.variance[i]));
  }
}

void Route::run_plan(const Plan& plan, Places& places, PointBlock& points) const {
  const bool apart = plan.class_of_copy || !plan.heights.empty();
  Places source =
      apart ? places : Places{.height = plan.copies_height ? places.height : std::vector<double>{}};
  if (plan.lift) {
    Places lifted{places.longitude, places.latitude, places.height};
    plan.lift->run(lifted);
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (!std::isnan(lifted.longitude[i])) places.height[i] = lifted.height[i];
    }
  }
  for (const Stage& stage : plan.position.stages) run_stage(stage, places, points);
  using enum FrameChange::Class;
  for (std::size_t i = 0; i < places.variance.size() && plan.position.precision != none; ++i) {
    points.details[i].precision = class_within(
        plan.position.precision == of_its_step ? std::sqrt(places.variance[i]) : plan.position.accuracy());
  }
  if (apart || plan.copies_height) run_heights(plan, std::move(source), places, points);
}

/// The results go back to places, so that they are checked as the others are.
void Route::run_abroad(std::span<const std::size_t> which, Places& places, PointBlock& points) const {
  const ForeignRoute* route = foreign_route();
  if (route == nullptr) {
    for (const std::size_t i : which) points.refusals[i] = Refusal::no_operation;
    return;
  }
  PointBlock abroad = points.some(which);
  route->run(abroad);
  target_.locate(abroad.x, abroad.y, abroad.z);
  for (std::size_t part = 0; part < which.size(); ++part) {
    const std::size_t i = which[part];
    places.longitude[i] = abroad.x[part];
    places.latitude[i] = abroad.y[part];
    places.height[i] = abroad.z[part];
    points.refusals[i] = abroad.refusals[part];
    points.operations[i] = static_cast<std::uint16_t>(abroad.operations[part] + 1);
    const double accuracy = operation(points.operations[i]).accuracy.value_or(INFINITY);
    if (request_.with_precision) points.details[i] = {accuracy > 0 ? class_within(accuracy) : ""};
  }
}

void Route::run(PointBlock& points) const {
  const std::size_t count = points.size();
  points.refusals.resize(count);
  points.operations.assign(count, 0);
  points.details.assign(request_.with_precision || request_.with_factors ? count : 0, {});
  Places places{points.x, points.y, points.z, points.epoch,
                std::vector<double>(request_.with_precision ? count : 0)};
  source_.locate(places.longitude, places.latitude, places.height);
  points.longitude = places.longitude;
  points.latitude = places.latitude;

  std::vector<std::size_t> abroad;
  const bool may_be_abroad = !plan_ || plan_->is_at_home;
  for (std::size_t i = 0; i < count; ++i) {
    const Refusal refusal = points.refusals[i] = check_areas(places.longitude[i], places.latitude[i]);
    if (refusal != Refusal::none) {
      places.longitude[i] = NAN;
    } else if (may_be_abroad && !(plan_ && plan_->is_at_home(places.longitude[i], places.latitude[i]))) {
      abroad.push_back(i);
    }
  }
  if (plan_) run_plan(*plan_, places, points);
  if (!abroad.empty()) run_abroad(abroad, places, points);

  for (std::size_t i = 0; i < count; ++i) {
    if (points.refusals[i] == Refusal::none &&
        !any_contains(target_.system().areas, places.longitude[i], places.latitude[i]))
      points.refusals[i] = Refusal::outside_target;
  }
  if (request_.with_factors && target_.plane() != nullptr) {
    compute_factors(target_, places.longitude, places.latitude, points.details);
  } else if (request_.with_factors) {
    compute_factors(source_, points.longitude, points.latitude, points.details);
  }
  target_.coordinates(places.longitude, places.latitude, places.height);
  points.x.swap(places.longitude);
  points.y.swap(places.latitude);
  points.z.swap(places.height);
  for (std::size_t i = 0; i < count; ++i) {
    const double size = std::abs(points.x[i]) + std::abs(points.y[i]) + std::abs(points.z[i]) +
                        (request_.with_factors ? std::abs(points.details[i].alteration) : 0);
    if (!(size < 1e10) && points.refusals[i] == Refusal::none) points.refusals[i] = Refusal::failed;
  }
}

std::string Route::cause(const PointBlock& points, std::size_t index) const {
  const auto near = [](double degrees) { return std::round(degrees * 1000) / 1000; };
  const bool has_place = !std::isnan(points.longitude[index]);
  const Argument place{
      "place", has_place ? place_name(near(points.longitude[index]), near(points.latitude[index])) : ""};
  const auto outside = [&](const std::string& name, std::span<const Box> areas) {
    const Argument system{
        "system", areas.size() == 1 ? cat(spoken(name), " (", box_name(areas[0]), ')') : spoken(name)};
    return has_place ? tr("the point, at {place}, is outside {system}", {place, system})
                     : tr("the point is outside {system}", {system});
  };
  const auto outside_heights = [&](const std::optional<Vertical>& altitudes) {
    const Box area = altitudes ? altitudes->area().value_or(whole_world) : whole_world;
    return outside(altitudes ? altitudes->name : "", {&area, 1});
  };
  const Operation& taken = operation(points.operations[index]);
  switch (points.refusals[index]) {
    case Refusal::outside_source:
      return outside(source_.system().name, source_.system().areas);
    case Refusal::outside_target:
      return outside(target_.system().name, target_.system().areas);
    case Refusal::outside_source_heights:
      return outside_heights(request_.source.altitudes);
    case Refusal::outside_target_heights:
      return outside_heights(request_.target.altitudes);
    case Refusal::no_operation:
      return request_.target_epoch
                 ? tr("the point, at {place}, is in no territory whose plate motion is known", {place})
                 : tr("the point, at {place}, is where no transformation between these systems applies",
                      {place});
    case Refusal::outside_grid:
      return tr("the point, at {place}, is outside the grid {grids}, or where it has no data",
                {place, {"grids", joined(taken.grids(), " / ")}});
    default:
      return taken.problem.empty() ? tr("the point, at {place}, cannot be transformed", {place})
                                   : tr("the point, at {place}, cannot be transformed: {cause}",
                                        {place, {"cause", taken.problem}});
  }
}

}  // namespace proj_ign::route
