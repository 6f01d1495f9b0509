#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "vector/definition.h"
#include "vector/kernels/kernels.h"

namespace proj_ign::vector {

/// A pipeline compiled for the kernels. It needs no PROJ.
struct Program {
  std::vector<Step> steps;
  /// What every point's epoch becomes, if the pipeline sets it.
  std::optional<double> final_epoch;
};

/// Older releases of PROJ invert the authalic latitude with three terms, which err by up to 1.5 mm.
enum class Authalic { exact, short_series };

/// None unless the kernels have every step with all its parameters. Throws DataError for a grid that cannot
/// be read. `authalic` is asked only if it matters.
std::optional<Program> compile(
    std::span<const StepDefinition> definitions,
    const std::function<Authalic()>& authalic = [] { return Authalic::exact; });

/// Whether this value of +proj is a projection that the kernels have.
bool is_projection(std::string_view name);

/// The fastest that the processor runs, unless PROJ_IGN_VECTOR names a slower instruction set. Null if it
/// is "off".
const Kernels* chosen_kernels();

}  // namespace proj_ign::vector
