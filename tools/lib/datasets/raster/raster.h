#pragma once

#include "datasets/format.h"

namespace proj_ign::datasets {

/// Of a dataset that has one layer, a raster. Throws DataError.
Written write_raster(const Conversion& conversion);

}  // namespace proj_ign::datasets
