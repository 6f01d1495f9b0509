// GDAL's kernels, on pixels that are in memory.
#pragma once

#include "datasets/raster/mosaic.h"
#include "datasets/raster/pixel_map.h"

namespace proj_ign::datasets {

/// How many pixels a kernel reads past the one that it falls in.
inline constexpr int kernel_reach = 2;

/// Gives a value to each pixel of `tile` whose origin is in a filled pixel of `source`, and leaves the
/// others. Only filled pixels are blended. Throws DataError.
void interpolate(const Patch& source, const Origins& origins, const Treatment& treatment, Patch& tile);

}  // namespace proj_ign::datasets
