// The pixels of a raster, and those of its image in another system.
#pragma once

#include <array>
#include <span>

#include "datasets/layer_transform.h"

namespace proj_ign::datasets {

struct Lattice {
  /// GDAL's geotransform.
  std::array<double, 6> affine{};
  int columns = 0;
  int rows = 0;

  Vec3 point_at(double column, double row) const;
  /// The column in x and the row in y.
  Vec3 pixel_of(Vec3 point) const;
};

/// North up, with pixels of the same size whose edges are multiples of that size, so that neighbouring sheets
/// share them. Throws DataError if the edge of the raster cannot be transformed.
Lattice lattice_for(const Lattice& source, const LayerTransform& transform);

/// Between the pixels of two lattices, exactly at each.
class PixelMap {
 public:
  PixelMap(const Lattice& source, const Lattice& target, const LayerTransform& forward);

  /// In place. NaN where there is no result.
  void run(bool backwards, std::span<double> xs, std::span<double> ys) const;

 private:
  Lattice source_;
  Lattice target_;
  const LayerTransform& forward_;
  LayerTransform backward_;
  /// In pixels, at the source's corners: how far the way back misses the point that the way there started
  /// from.
  std::array<Vec3, 4> misses_{};
};

}  // namespace proj_ign::datasets
