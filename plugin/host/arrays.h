// proj_trans_generic and proj_trans_array, with the points of French pipelines computed by the kernels.
#pragma once

#include <proj.h>

#include <array>
#include <cstddef>

#include "host/library.h"

namespace proj_ign::host {

/// One coordinate's array, as proj_trans_generic takes it.
struct Strided {
  double* first;
  std::size_t stride;  // bytes
  std::size_t count;   // 0 for none, 1 for a constant
};

std::size_t transform_generic(const Library& library, PJ* operation, PJ_DIRECTION direction,
                              const std::array<Strided, 4>& columns);

int transform_array(const Library& library, PJ* operation, PJ_DIRECTION direction, std::size_t count,
                    PJ_COORD* points);

}  // namespace proj_ign::host
