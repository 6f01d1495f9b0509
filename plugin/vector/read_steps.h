// The kernels' steps for each of PROJ's. These throw Unsupported or ParameterError for anything in doubt: a
// parameter that they do not read, an angle in degrees and minutes, an ellipsoid that is not the Earth's.
#pragma once

#include "vector/builder.h"
#include "vector/program.h"

namespace proj_ign::vector {

Ellipsoid read_ellipsoid(const Parameters& parameters);

/// Of +pm, in radians.
double read_prime_meridian(const Parameters& parameters);

void read_projection(const StepDefinition& step, Builder& builder);

/// Any step. Throws DataError for a grid that cannot be read.
void read_step(const StepDefinition& step, Builder& builder);

}  // namespace proj_ign::vector
