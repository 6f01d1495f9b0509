#pragma once

#include <cstddef>
#include <vector>

#include "grid/grid.h"

namespace proj_ign::grids {

/// A value that stands above or below a surface that is smooth around it.
struct Spike {
  std::size_t node;
  std::size_t band;
  /// What its neighbours predict.
  double expected;
  /// False where a rough surface could have made it.
  bool certain;
};

std::vector<Spike> find_spikes(const Grid& grid);

}  // namespace proj_ign::grids
