#include "vector/program.h"

#include "base/locations.h"
#include "base/text.h"
#include "vector/read_steps.h"

namespace proj_ign::vector {

std::optional<Program> compile(std::span<const StepDefinition> definitions,
                               const std::function<Authalic()>& authalic) {
  try {
    Builder builder;
    builder.has_short_authalic_series = [&] { return authalic() == Authalic::short_series; };
    for (const StepDefinition& definition : definitions) read_step(definition, builder);
    return Program{builder.finish(), builder.epoch.constant};
  } catch (const Unsupported&) {
    return std::nullopt;
  } catch (const ParameterError&) {
    return std::nullopt;
  }
}

const Kernels* chosen_kernels() {
  static const Kernels* const chosen = []() -> const Kernels* {
    const std::string wish = lower(variable("PROJ_IGN_VECTOR").value_or(""));
    if (wish == "off") return nullptr;
    for (const Kernels& kernels : supported_kernels()) {
      if (lower(kernels.instruction_set) == wish) return &kernels;
    }
    return supported_kernels().data();
  }();
  return chosen;
}

}  // namespace proj_ign::vector
