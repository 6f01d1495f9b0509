// From the pixels of a raster's image in another system, back to its own.
#pragma once

#include <span>
#include <vector>

#include "datasets/layer_transform.h"
#include "datasets/raster/lattice.h"

namespace proj_ign::datasets {

struct Image {
  /// North up, with pixels of the same size whose edges are multiples of that size, so that neighbouring
  /// sheets share them.
  Lattice lattice;
  /// Why the route refuses a part of the raster. Empty if it takes all of it.
  std::string overhang;
};

/// Throws DataError if the middle of the raster cannot be transformed.
Image image_of(const Lattice& source, const LayerTransform& transform);

/// Where the middles of some pixels come from, row after row. NaN where the route ends.
struct Origins {
  std::vector<double> columns;
  std::vector<double> rows;
  /// It holds them all.
  Window bounds;
  bool has_gaps = false;
};

/// Exact at the nodes of a mesh, and bilinear between them. All the sheets of a mosaic have the same nodes.
/// Threads may share one.
class PixelMap {
 public:
  PixelMap(const Lattice& source, const Lattice& target, const LayerTransform& forward);

  void find(const Window& pixels, Origins& origins) const;

 private:
  /// The middles of one pixel in `step`, along each axis.
  struct Mesh {
    int step = 1;
    /// The pixel of the first node, and the counts of nodes.
    Window nodes;
    /// In the source system.
    route::PointBlock points;
  };

  Mesh mesh_over(const Window& pixels, int step) const;
  Mesh origins_of_mesh(const Window& pixels, int step) const;

  Lattice source_;
  Lattice target_;
  const LayerTransform& forward_;
  LayerTransform backward_;
  int step_;
};

}  // namespace proj_ign::datasets
