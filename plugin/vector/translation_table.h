#pragma once

#include <memory>

#include "vector/steps.h"

namespace proj_ign::vector {

/// The table of a grid of geocentric translations, made once per process. Null if the grid has holes.
std::shared_ptr<const TranslationTable> translation_table(const std::shared_ptr<const Grid>& grid);

}  // namespace proj_ign::vector
