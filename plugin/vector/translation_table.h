#pragma once

#include <memory>

#include "vector/steps.h"

namespace proj_ign::vector {

/// The table of a grid of geocentric translations, made once per process. Null if the grid has holes.
std::shared_ptr<const TranslationTable> translation_table(const std::shared_ptr<const Grid>& grid);

/// How many look-ups bring any point within a micrometre of where the iteration settles; 0 if it takes many.
int look_ups_from(Vec3 first_guess, const TranslationTable& table);

}  // namespace proj_ign::vector
