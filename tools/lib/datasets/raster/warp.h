// Fills the image of a sheet, a few rows at a time, on several threads and in a memory that does not grow
// with its height.
#pragma once

#include <functional>

#include "datasets/raster/mosaic.h"
#include "datasets/raster/pixel_map.h"

namespace proj_ign::datasets {

struct Warp {
  Mosaic& mosaic;
  const Treatment& treatment;
  const Lattice& source;
  const PixelMap& map;
  const LayerTransform& transform;
  /// From a pixel to a height.
  std::array<double, 2> scale_and_offset;
};

struct WarpOutcome {
  ValueSample sample;
  /// Why some heights could not be converted, so that they became voids. Empty if all were.
  std::string lost_heights;
};

/// `result` has the mask, if there is to be one. Throws DataError.
WarpOutcome warp(const Warp& job, const Bands& result, const std::function<void(double)>& advanced);

}  // namespace proj_ign::datasets
