#pragma once

#include <proj.h>

#include "ops/parameters.h"

namespace proj_ign::host {

/// Stands in for the constructor of PROJ's `pipeline`, calls it, and fuses the result.
PJ* construct_pipeline(PJ* pipeline) noexcept;

/// The parameters of an operation under construction, its own apart from those of its pipeline.
Parameters step_parameters(PJ* step);

/// Has the pipeline under construction, if any, give this as the reason why it fails.
void note_step_failure(const char* operation, const char* cause) noexcept;

}  // namespace proj_ign::host
