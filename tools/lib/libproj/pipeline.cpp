#include "libproj/pipeline.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <vector>

#include "base/error.h"
#include "libproj/context.h"
#include "libproj/stepper.h"
#include "ops/ign_gr3d.h"
#include "ops/ign_height.h"
#include "ops/operation.h"
#include "vector/authalic.h"
#include "vector/program.h"
#include "vector/tags.h"

namespace proj_ign::libproj {
namespace {

using namespace vector;

static_assert(static_cast<int>(Status::done) == 0 && static_cast<int>(Status::done_by_proj) == 1,
              "the kernels write these two");

/// Why a grid of one of our steps cannot be read, or empty. Throws NoTransformation for a step that is one.
std::string grid_problem(std::span<const StepDefinition> steps) {
  try {
    for (const StepDefinition& step : steps) {
      if (step.name == "ign_gr3d") read_ign_gr3d(step.parameters()).grid.get();
      if (step.name == "ign_height") read_ign_height(step.parameters()).get();
      if (step.name == "ign_refuse") make_ign_refuse(step.parameters())->forward({});
    }
    return {};
  } catch (const DataError& error) {
    return error.what();
  }
}

PJ_COORD point_at(const Points& points, std::size_t i) {
  return {{points.x[i], points.y[i], points.z.empty() ? 0 : points.z[i],
           points.epoch.empty() ? HUGE_VAL : points.epoch[i]}};
}

bool is_finite(PJ_COORD point) {
  return std::isfinite(point.v[0]) && std::isfinite(point.v[1]) && std::isfinite(point.v[2]) &&
         !std::isnan(point.v[3]);
}

}  // namespace

struct Pipeline::State {
  std::vector<StepDefinition> steps;
  SearchPath search_path;
  std::optional<Program> program;
  std::string problem;
  Status failure = Status::done;  // of every point, if there is a problem

  std::mutex guard;
  std::vector<std::unique_ptr<Stepper>> idle_steppers;

  std::unique_ptr<Stepper> borrow_stepper() {
    const std::lock_guard lock{guard};
    if (idle_steppers.empty()) return std::make_unique<Stepper>(steps, search_path);
    auto stepper = std::move(idle_steppers.back());
    idle_steppers.pop_back();
    return stepper;
  }

  void give_back(std::unique_ptr<Stepper> stepper) {
    const std::lock_guard lock{guard};
    idle_steppers.push_back(std::move(stepper));
  }
};

Pipeline::Pipeline(std::string_view text, const SearchPath& search_path) : state_{std::make_unique<State>()} {
  State& state = *state_;
  state.search_path = search_path;
  try {
    const std::vector<std::string> words = with_own_operations(words_of(text));
    if (words.empty()) throw DataError{"PROJ cannot write this operation as a pipeline"};
    state.steps = steps_of(words, Direction::forward);
    state.problem = grid_problem(state.steps);
    if (!state.problem.empty()) {
      state.failure = Status::missing_grid;
      return;
    }
    if (chosen_kernels() != nullptr)
      state.program = compile(state.steps, [] {
        const Context context{{}};
        return authalic_of([&](const char* probe) { return proj_create(context, probe); }, proj_trans,
                           proj_destroy);
      });
    // With a program, PROJ is spared until a point needs it.
    if (!state.program) state.give_back(state.borrow_stepper());
  } catch (const std::runtime_error& error) {
    state.problem = error.what();
    state.failure = Status::failed;
  }
}

Pipeline::Pipeline(Pipeline&&) noexcept = default;
Pipeline& Pipeline::operator=(Pipeline&&) noexcept = default;
Pipeline::~Pipeline() = default;

bool Pipeline::vectorised() const { return state_->program.has_value(); }

const std::string& Pipeline::problem() const { return state_->problem; }

std::size_t Pipeline::run(const Points& points) const {
  const std::size_t count = points.x.size();
  if (state_->program) {
    const Arrays arrays{count, points.x.data(), points.y.data(), points.z.empty() ? nullptr : points.z.data(),
                        points.epoch.empty() ? nullptr : points.epoch.data()};
    auto* declined = reinterpret_cast<std::uint8_t*>(points.status.data());
    if (chosen_kernels()->run(state_->program->steps, arrays, declined) == 0) return 0;
  } else {
    std::ranges::fill(points.status, Status::done_by_proj);
  }

  std::unique_ptr<Stepper> stepper;
  std::size_t failures = 0;
  for (std::size_t i = 0; i < count; ++i) {
    Status& status = points.status[i];
    if (status == Status::done) continue;
    PJ_COORD point = point_at(points, i);
    if (!is_finite(point)) {
      status = Status::not_finite;
    } else if (!succeeded(state_->failure)) {
      status = state_->failure;
    } else {
      if (!stepper) stepper = state_->borrow_stepper();
      status = stepper->run(point);
    }
    if (!succeeded(status)) {
      ++failures;
      continue;
    }
    points.x[i] = point.xyz.x;
    points.y[i] = point.xyz.y;
    if (!points.z.empty()) points.z[i] = point.xyz.z;
  }
  if (stepper) state_->give_back(std::move(stepper));
  return failures;
}

}  // namespace proj_ign::libproj
