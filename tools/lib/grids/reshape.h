// From the grids of a file to those that `grid convert` writes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geodesy/box.h"
#include "grid/grid_file.h"

namespace proj_ign::grids {

struct Reshaping {
  std::optional<Box> bounds;
  std::optional<double> step;
  /// Geocentric translations become shifts of longitude and latitude. The file states both ellipsoids.
  bool to_offsets = false;
  /// The output can say that it is a spline. Otherwise a spline is oversampled.
  bool keep_spline = false;
};

struct Reshaped {
  /// Without a grid if the bounds leave none.
  GridFile file;
  bool resampled = false;
  std::vector<std::string> notes;
};

Reshaped reshape(const GridFile& source, const Reshaping& how);

}  // namespace proj_ign::grids
