#include "transform/operations.h"

#include <proj_experimental.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "batch/tags.h"

namespace proj_ign {
namespace {

/// Circé changes epochs in ITRF2014.
constexpr const char* hub = "EPSG:7789";

ProjObject crs_for(const Crs& crs, bool with_heights) {
  PJ_CONTEXT* context = proj_context();
  ProjObject horizontal = crs_of(crs.system.code);
  if (!with_heights || crs.system.geometry == Geometry::geocentric) return horizontal;
  if (!crs.altitudes) {
    return crs.system.three_dimensional
               ? std::move(horizontal)
               : ProjObject{proj_crs_promote_to_3D(context, nullptr, horizontal.get())};
  }
  if (crs.system.three_dimensional)
    horizontal.reset(proj_crs_demote_to_2D(context, nullptr, horizontal.get()));
  return ProjObject{proj_create_compound_crs(context,
                                             cat(crs.system.name, " + ", crs.altitudes->name).c_str(),
                                             horizontal.get(), crs_of(crs.altitudes->code).get())};
}

void append(Steps& steps, std::string_view pipeline) {
  for (batch::StepDefinition& step :
       batch::steps_of(batch::with_own_operations(batch::words_of(pipeline)), batch::Direction::forward)) {
    if (step.name == "ign_gr3d") std::erase(step.words, "outside=first_guess");
    steps.push_back(std::move(step));
  }
}

std::vector<RouteOperation> operations_between(const PJ* source, const PJ* target) {
  std::vector<RouteOperation> operations;
  for (const PlannedOperation& planned : plan(source, target)) {
    // Guards and selectors steer PROJ's own choice.
    if (planned.accuracy > 800 || planned.pipeline.find("proj_ign_france.tif") != std::string::npos) continue;
    operations.push_back({planned.name, planned.area, planned.accuracy});
    append(operations.back().steps, planned.pipeline);
  }
  std::stable_sort(operations.begin(), operations.end(), [](auto& a, auto& b) {
    return a.accuracy.value_or(INFINITY) < b.accuracy.value_or(INFINITY);
  });
  // A mere change of projection holds wherever its systems do. EPSG's boxes for them leave out islands.
  if (operations.size() == 1 && operations[0].accuracy == 0) operations[0].area = {-180, -90, 180, 90};
  return operations;
}

/// On the way to WGS 84, a PROJ client gets a copy of the grid that gives way to the first guess among the
/// neighbours. Points of the grid's own frame get the grid itself, as in Circé.
void use_whole_grids(RouteOperation& operation, const Request& request) {
  for (batch::StepDefinition& step : operation.steps) {
    if (step.name != "ign_gr3d") continue;
    const std::string part = grid_of(step).value_or("");
    const auto whole = query(
        "SELECT whole.grid FROM ign_shift part JOIN ign_shift whole USING (source, target) "
        "WHERE part.grid = ?1 AND NOT part.is_link AND whole.is_link AND source IN (?2, ?3)",
        {part, request.source.system.frame, request.target.system.frame});
    if (whole.empty()) continue;
    std::replace(step.words.begin(), step.words.end(), "grid=" + part, "grid=" + whole[0][0]);
    if (const auto at = operation.name.find(part); at != std::string::npos)
      operation.name.replace(at, part.size(), whole[0][0]);
  }
}

/// Turns with the plate from each point's epoch to `epoch`, at a constant height.
std::string plate_motion(const SqlRow& rates, double epoch) {
  // A Helmert step counts time from t_epoch to the point's epoch: the other way.
  const auto rate = [&](std::size_t axis) { return -parse_number(rates[axis]).value() / 1000; };
  return cat(
      "+proj=pipeline +step +inv +proj=cart +ellps=GRS80 +step +proj=push +v_3 +step +proj=cart +ellps=GRS80",
      " +step +proj=helmert +drx=", rate(0), " +dry=", rate(1), " +drz=", rate(2), " +t_epoch=", epoch,
      " +convention=position_vector +step +inv +proj=cart +ellps=GRS80 +step +proj=pop +v_3",
      " +step +proj=cart +ellps=GRS80 +step +proj=set +v_4=", epoch);
}

std::vector<RouteOperation> with_plate_motion(const PJ* source, const PJ* target, double epoch) {
  const ProjObject itrf2014 = crs_of(hub);
  const auto there = operations_between(source, itrf2014.get());
  const auto back = operations_between(itrf2014.get(), target);
  if (there.empty() || back.empty()) return {};
  std::vector<RouteOperation> operations;
  for (const SqlRow& row :
       query("SELECT rx, ry, rz, min(west), min(south), max(east), max(north), ign_territory.name FROM "
             "ign_plate "
             "JOIN ign_territory ON ign_territory.id = ign_plate.territory JOIN ign_frame USING (territory) "
             "JOIN ign_area ON frame = ign_frame.id AND ign_area.territory = ign_plate.territory GROUP BY "
             "ign_plate.territory")) {
    RouteOperation operation{cat("Motion of the plate (", row[7], ") in ITRF2014, to epoch ", epoch),
                             area_in(row, 3).value(), plate_motion_accuracy, there[0].steps};
    append(operation.steps, plate_motion(row, epoch));
    operation.steps.insert(operation.steps.end(), back[0].steps.begin(), back[0].steps.end());
    operations.push_back(std::move(operation));
  }
  return operations;
}

}  // namespace

bool Request::needs_epoch() const {
  return target_epoch ||
         ((source.system.dynamic || target.system.dynamic) && source.system.frame != target.system.frame);
}

std::vector<RouteOperation> operations_for(const Request& request) {
  const ProjObject source = crs_for(request.source, request.converts_heights);
  const ProjObject target = crs_for(request.target, request.converts_heights);
  auto operations = request.target_epoch
                        ? with_plate_motion(source.get(), target.get(), *request.target_epoch)
                        : operations_between(source.get(), target.get());
  const std::string& here = request.source.system.territory;
  const std::string& there = request.target.system.territory;
  const auto meets_target = [&](const Area& area) {
    return std::ranges::any_of(request.target.system.areas,
                               [&](auto& other) { return area.within(other).has_value(); });
  };
  const bool apart = !here.empty() && !there.empty() && here != there &&
                     std::ranges::none_of(request.source.system.areas, meets_target);
  if (operations.empty() || apart) {
    throw DataError{
        cat("no transformation is known from ", request.source.label(), " to ", request.target.label())};
  }
  for (RouteOperation& operation : operations) use_whole_grids(operation, request);
  return operations;
}

std::optional<std::string> grid_of(const batch::StepDefinition& step) {
  return step.parameters().text(step.is_ours() ? "grid" : "grids");
}

std::vector<std::string> grids_of(const RouteOperation& operation) {
  std::vector<std::string> grids;
  for (const batch::StepDefinition& step : operation.steps) {
    const auto grid = grid_of(step);
    if (grid && std::count(grids.begin(), grids.end(), *grid) == 0) grids.push_back(*grid);
  }
  return grids;
}

bool differ_in_height_grids_only(const RouteOperation& a, const RouteOperation& b) {
  const auto reads_heights = [](const batch::StepDefinition& step) { return step.name == "ign_height"; };
  const auto rest = [&](Steps steps) {
    return std::erase_if(steps, reads_heights) > 0 ? batch::pipeline_of(steps) : "";
  };
  return !rest(a.steps).empty() && rest(a.steps) == rest(b.steps) &&
         batch::pipeline_of(a.steps) != batch::pipeline_of(b.steps);
}

}  // namespace proj_ign
