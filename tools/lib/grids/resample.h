// Cutting a grid and putting it on another lattice.
#pragma once

#include <optional>

#include "geodesy/box.h"
#include "grid/grid_file.h"

namespace proj_ign::grids {

/// The smallest part of `lattice` that covers what it has of `box`, widened by `margin` nodes.
std::optional<Lattice> cut(const Lattice& lattice, const Box& box, std::size_t margin = 0);

/// `part` of `whole` at another step, from the same south-west node and never beyond `whole`.
Lattice with_step(const Lattice& part, const Lattice& whole, double step);

/// The largest error, in metres, that PROJ's bilinear reading of an oversampled spline grid may have.
inline constexpr double oversampling_tolerance = 0.0003;

struct Oversampling {
  Lattice lattice;
  /// False if that would take more nodes than is reasonable.
  bool within_tolerance;
};

/// `part` of a spline grid's lattice, with its steps divided until bilinear interpolation follows the spline.
Oversampling oversample(const Grid& grid, const Lattice& part);

/// The nodes of `part`, which cut() made from this sub-grid's lattice.
Subgrid copy_nodes(const Subgrid& subgrid, const Lattice& part);

/// A top-level grid and its descendants as one bilinear grid on `lattice`. Precision is the nearest node's.
Subgrid resample(const GridFile& file, const Subgrid& top, const Lattice& lattice);

}  // namespace proj_ign::grids
