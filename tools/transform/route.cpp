#include "transform/route.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "transform/factors.h"

namespace proj_ign {
namespace {

void scale(PointBlock& points, double factor) {
  if (factor == 1) return;
  for (double& value : points.x) value *= factor;
  for (double& value : points.y) value *= factor;
}

std::string areas_text(const std::vector<Area>& areas) {
  return areas.size() == 1 ? cat(" (", areas[0].text(), ')') : "";
}

}  // namespace

Route::Route(const Request& request, const Locator& source, const Locator& target)
    : request_{request}, source_{source}, target_{target} {
  add_engines(operations_for(request));
  if (std::all_of(engines_.begin(), engines_.end(),
                  [](const Engine& engine) { return !engine.pipeline.problem().empty(); })) {
    throw DataError{engines_[0].pipeline.problem()};
  }
  find_core();
  if (!request.with_factors) return;
  const Locator& projection = target.system().geometry == Geometry::projected ? target : source;
  if (projection.system().geometry != Geometry::projected)
    throw UsageError{"--factors needs a projected system"};
  if (!is_conformal(projection)) {
    throw UsageError{cat("--factors: ", projection.system().label(),
                         " is not conformal, so its scale depends on the direction")};
  }
}

void Route::add_engines(std::vector<RouteOperation> operations) {
  bool world_covered = false;
  for (RouteOperation& operation : operations) {
    const auto index = static_cast<std::uint16_t>(engines_.size());
    std::size_t before = 0;
    while (before < index &&
           (engines_[before].sequel || !differ_in_height_grids_only(operations_[before], operation)))
      ++before;
    if (world_covered && before == index) continue;  // it would never be chosen
    Engine engine{batch::Pipeline{batch::pipeline_of(operation.steps), data_folders()}};
    if (engine.pipeline.problem().empty()) {
      if (request_.with_precision) engine.classifier.emplace(request_, operation);
      if (before < index) engines_[before].sequel = index;
    }
    const Area& area = operation.area;
    world_covered =
        world_covered || (area.west == -180 && area.east == 180 && area.south == -90 && area.north == 90);
    engines_.push_back(std::move(engine));
    operations_.push_back(std::move(operation));
  }
}

void Route::find_core() {
  Area target = target_.system().areas.front();
  target = {target.west + max_datum_shift, target.south + max_datum_shift, target.east - max_datum_shift,
            target.north - max_datum_shift};
  core_ = target.within(source_.system().areas.front());
  if (core_) core_ = core_->within(operations_.front().area);
  for (const auto* altitudes : {&request_.source.altitudes, &request_.target.altitudes}) {
    if (core_ && *altitudes && !(*altitudes)->areas.empty())
      core_ = core_->within((*altitudes)->areas.front());
  }
}

inline bool Route::in_core(const PointBlock& points, std::size_t index) const {
  const double longitude = points.longitude[index];
  const double latitude = points.latitude[index];
  return core_ && longitude >= core_->west && longitude <= core_->east && latitude >= core_->south &&
         latitude <= core_->north;
}

Refusal Route::check_areas(double longitude, double latitude) const {
  if (!any_contains(source_.system().areas, longitude, latitude)) return Refusal::outside_source;
  if (!any_contains(target_.system().areas, longitude, latitude, max_datum_shift))
    return Refusal::outside_target;
  if (!request_.converts_heights) return Refusal::none;
  const auto outside = [&](const std::optional<Altitudes>& altitudes) {
    return altitudes && !altitudes->areas.empty() && !any_contains(altitudes->areas, longitude, latitude);
  };
  if (outside(request_.source.altitudes)) return Refusal::outside_source_heights;
  return outside(request_.target.altitudes) ? Refusal::outside_target_heights : Refusal::none;
}

void Route::choose_operations(PointBlock& points) const {
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (in_core(points, i)) continue;
    const double longitude = points.longitude[i];
    const double latitude = points.latitude[i];
    Refusal refusal = check_areas(longitude, latitude);
    std::size_t chosen = 0;
    while (chosen < operations_.size() && !operations_[chosen].area.contains(longitude, latitude)) ++chosen;
    if (refusal == Refusal::none && chosen == operations_.size()) refusal = Refusal::no_operation;
    points.refusals[i] = refusal;
    points.operations[i] = static_cast<std::uint16_t>(refusal == Refusal::none ? chosen : 0);
    if (refusal != Refusal::none) points.x[i] = NAN;
  }
}

void Route::apply(const Engine& engine, PointBlock& points) const {
  if (engine.classifier) engine.classifier->classify(points, points.details);
  std::vector<batch::Status> status(points.size());
  if (engine.pipeline.run({points.x, points.y, points.z, points.epoch, status}) == 0) return;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (batch::succeeded(status[i]) || points.refusals[i] != Refusal::none) continue;
    points.refusals[i] = status[i] == batch::Status::outside_grid ? Refusal::outside_grid : Refusal::failed;
  }
}

void Route::apply_each(PointBlock& points) const {
  for (std::size_t operation = 0; operation < engines_.size(); ++operation) {
    std::vector<std::size_t> taken;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (points.operations[i] == operation && points.refusals[i] == Refusal::none) taken.push_back(i);
    }
    if (taken.empty()) continue;
    const auto gathered = [&](const auto& all) {
      std::decay_t<decltype(all)> part(all.empty() ? 0 : taken.size());
      for (std::size_t i = 0; i < part.size(); ++i) part[i] = all[taken[i]];
      return part;
    };
    const auto scatter = [&](const auto& part, auto& all) {
      for (std::size_t i = 0; i < part.size(); ++i) all[taken[i]] = part[i];
    };
    PointBlock part{gathered(points.x),         gathered(points.y),        gathered(points.z),
                    gathered(points.epoch),     gathered(points.refusals), {},
                    gathered(points.longitude), gathered(points.latitude), gathered(points.details)};
    apply(engines_[operation], part);
    scatter(part.x, points.x);
    scatter(part.y, points.y);
    scatter(part.z, points.z);
    scatter(part.refusals, points.refusals);
    scatter(part.details, points.details);
    const auto sequel = engines_[operation].sequel;
    for (const std::size_t i : taken) {
      if (!sequel || points.refusals[i] != Refusal::outside_grid) continue;
      points.refusals[i] = Refusal::none;
      points.operations[i] = *sequel;
    }
  }
}

/// Only a point near a limit needs its place on the target's own datum.
void Route::check_target(PointBlock& points) const {
  const std::vector<Area>& areas = target_.system().areas;
  std::vector<std::size_t> near;
  PointBlock places;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (points.refusals[i] != Refusal::none) continue;
    if (!(std::abs(points.x[i]) + std::abs(points.y[i]) + std::abs(points.z[i]) < 1e10))
      points.refusals[i] = Refusal::failed;
    if (in_core(points, i)) continue;
    near.push_back(i);
    places.x.push_back(points.x[i]);
    places.y.push_back(points.y[i]);
    places.z.push_back(points.z[i]);
  }
  if (near.empty()) return;
  target_.locate(places.x, places.y, places.z);
  for (std::size_t i = 0; i < near.size(); ++i) {
    if (!any_contains(areas, places.x[i], places.y[i])) points.refusals[near[i]] = Refusal::outside_target;
  }
}

void Route::add_factors(PointBlock& points) const {
  if (target_.system().geometry == Geometry::projected) {
    PointBlock places{points.x, points.y};
    target_.locate(places.x, places.y, points.z);
    compute_factors(target_, places.x, places.y, points.details);
  } else {
    compute_factors(source_, points.longitude, points.latitude, points.details);
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (points.refusals[i] == Refusal::none && !std::isfinite(points.details[i].alteration))
      points.refusals[i] = Refusal::failed;
  }
}

void Route::run(PointBlock& points) const {
  points.refusals.assign(points.size(), Refusal::none);
  points.operations.assign(points.size(), 0);
  points.details.assign(request_.with_precision || request_.with_factors ? points.size() : 0, {});
  points.longitude = points.x;
  points.latitude = points.y;
  source_.locate(points.longitude, points.latitude, points.z);
  choose_operations(points);

  scale(points, 1 / source_.system().unit_size);
  if (!engines_[0].sequel && std::all_of(points.operations.begin(), points.operations.end(),
                                         [](std::uint16_t index) { return index == 0; })) {
    apply(engines_[0], points);
  } else {
    apply_each(points);
  }
  scale(points, target_.system().unit_size);
  check_target(points);
  if (request_.with_factors) add_factors(points);
}

std::string Route::cause(const PointBlock& points, std::size_t index) const {
  const double longitude = points.longitude[index];
  const double latitude = points.latitude[index];
  const auto rounded_place = [](double degrees) { return std::round(degrees * 1000) / 1000; };
  const std::string point =
      std::isnan(longitude)
          ? "the point"
          : cat("the point, at ", place_name(rounded_place(longitude), rounded_place(latitude)), ',');
  const auto outside = [&](const auto& system) {
    return cat(point, " is outside ", system.name, areas_text(system.areas));
  };
  const std::size_t chosen = points.operations[index];
  switch (points.refusals[index]) {
    case Refusal::outside_source:
      return outside(source_.system());
    case Refusal::outside_target:
      return outside(target_.system());
    case Refusal::outside_source_heights:
      return outside(request_.source.altitudes.value());
    case Refusal::outside_target_heights:
      return outside(request_.target.altitudes.value());
    case Refusal::no_operation:
      return cat(point, request_.target_epoch ? " is in no territory whose plate motion is known"
                                              : " is where no transformation between these systems applies");
    case Refusal::outside_grid: {
      std::string grids;
      for (const std::string& grid : grids_of(operations_[chosen]))
        grids += cat(grids.empty() ? "" : " or ", grid);
      return cat(point, " is outside the grid ", grids, ", or where it has no data");
    }
    default:
      const std::string& problem = engines_[chosen].pipeline.problem();
      return cat(point, " cannot be transformed", problem.empty() ? "" : ": ", problem);
  }
}

}  // namespace proj_ign
