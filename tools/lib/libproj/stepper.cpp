#include "libproj/stepper.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/error.h"
#include "base/text.h"
#include "ops/kinds.h"

namespace proj_ign::libproj {
namespace {

bool is_push_or_pop(const StepDefinition& step) { return step.name == "push" || step.name == "pop"; }

OperationMaker maker_of(const std::string& name) {
  const auto* kind = std::ranges::find(operation_kinds, name, &OperationKind::name);
  if (kind == operation_kinds.end()) throw DataError{"unknown operation +proj=" + name};
  return kind->make;
}

}  // namespace

Stepper::Stepper(std::span<const StepDefinition> steps, const SearchPath& search_path)
    : context_{search_path} {
  // Our steps cut the pipeline into pieces, across which PROJ's stack would not reach.
  const bool cut = std::ranges::any_of(steps, &StepDefinition::is_ours);
  const auto is_cut = [&](const StepDefinition& step) {
    return step.is_ours() || (cut && is_push_or_pop(step));
  };
  for (auto start = steps.begin(); start != steps.end();) {
    const auto end = std::find_if(start, steps.end(), is_cut);
    if (end != start) add_stock({start, end});
    if (end == steps.end()) break;
    end->is_ours() ? add_ours(*end) : add_push_or_pop(*end);
    start = end + 1;
  }
}

void Stepper::add_stock(std::span<const StepDefinition> steps) {
  const std::shared_ptr<PJ> piece = Object{proj_create(context_, pipeline_of(steps).c_str())};
  if (!piece) throw DataError{context_.complaint()};
  stages_.emplace_back([piece](PJ_COORD& point) {
    point = proj_trans(piece.get(), PJ_FWD, point);
    const int error = proj_errno_reset(piece.get());
    if (std::isfinite(point.xyz.x + point.xyz.y + point.xyz.z)) return Status::done_by_proj;
    const bool by_grid =
        error == PROJ_ERR_COORD_TRANSFM_OUTSIDE_GRID || error == PROJ_ERR_COORD_TRANSFM_GRID_AT_NODATA;
    return by_grid ? Status::outside_grid : Status::failed;
  });
}

void Stepper::add_ours(const StepDefinition& step) {
  const std::shared_ptr<const proj_ign::Operation> operation = maker_of(step.name)(step.parameters());
  stages_.emplace_back(
      [operation, inverse = step.inverse, angular = step.name == "ign_height"](PJ_COORD& point) {
        // PROJ wraps the longitude of any step between two that work in radians.
        if (angular) point.lp.lam = std::remainder(point.lp.lam, 2 * std::numbers::pi);
        try {
          const Vec3 source{point.xyz.x, point.xyz.y, point.xyz.z};
          const auto result = inverse ? operation->inverse(source) : operation->forward(source);
          if (!result) return Status::outside_grid;
          point.xyz = {result->x, result->y, result->z};
          return Status::done_by_proj;
        } catch (const DataError&) {
          return Status::missing_grid;
        } catch (const NoTransformation&) {
          return Status::failed;
        }
      });
}

void Stepper::add_push_or_pop(const StepDefinition& step) {
  const bool pushes = (step.name == "push") != step.inverse;
  for (std::size_t i = 0; i < stacks_.size(); ++i) {
    if (!step.has(cat("v_", i + 1))) continue;
    stages_.emplace_back([i, pushes, &stack = stacks_[i]](PJ_COORD& point) {
      if (pushes) {
        stack.push_back(point.v[i]);
      } else if (!stack.empty()) {
        point.v[i] = stack.back();
        stack.pop_back();
      }
      return Status::done_by_proj;
    });
  }
}

Status Stepper::run(PJ_COORD& point) {
  for (auto& stack : stacks_) stack.clear();
  for (const Stage& stage : stages_) {
    const Status status = stage(point);
    if (!succeeded(status)) return status;
  }
  return std::isfinite(point.xyz.x + point.xyz.y + point.xyz.z) ? Status::done_by_proj : Status::failed;
}

}  // namespace proj_ign::libproj
