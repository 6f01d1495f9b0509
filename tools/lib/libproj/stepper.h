#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "libproj/context.h"
#include "proj_ign/batch.hpp"
#include "vector/definition.h"

namespace proj_ign::libproj {

using vector::StepDefinition;

/// Runs a pipeline on one point at a time, for one thread at a time. PROJ runs its own steps and the scalar
/// operations run ours, so the result is that of PROJ with the module, which need not be in the process.
class Stepper {
 public:
  /// Throws DataError for a step that PROJ refuses, ParameterError for one of ours.
  explicit Stepper(std::span<const StepDefinition> steps, const SearchPath& search_path = {});

  /// After a failure, `point` holds nothing of use.
  Status run(PJ_COORD& point);

 private:
  using Stage = std::function<Status(PJ_COORD&)>;

  void add_stock(std::span<const StepDefinition> steps);
  void add_ours(const StepDefinition& step);
  void add_push_or_pop(const StepDefinition& step);

  Context context_;
  std::vector<Stage> stages_;
  std::array<std::vector<double>, 4> stacks_;
};

}  // namespace proj_ign::libproj
