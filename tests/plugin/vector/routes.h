// Pipelines of every kind that the kernels take, each with its area and the same route in scalar formulas.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "geodesy/coordinates.h"

namespace proj_ign::test {

/// From the pipeline's input to its output, in the same units. None for a point that is refused.
using Formula = std::function<std::optional<Vec3>(Vec3)>;

struct Route {
  std::string name;
  std::string steps;  // what follows +proj=pipeline
  Vec3 low, high;     // the area, as bounds of the input
  Formula forward;    // may be empty, if PROJ is the only reference
  /// Metres per unit of x and y, at each end.
  double source_unit = 1;
  double target_unit = 1;
  /// The share of the area that is on a grid's rim, or outside a grid that refuses.
  double declined = 0;

  std::string text() const { return "+proj=pipeline " + steps; }
};

const std::vector<Route>& routes();

/// The +grid parameter for a file of the source tree's grids/, which spares sanitizer builds their
/// conversion.
std::string bundled_grid(const std::string& file);

struct Cloud {
  std::vector<double> x, y, z, epoch;

  std::size_t size() const { return x.size(); }
  Vec3 operator[](std::size_t i) const { return {x[i], y[i], z[i]}; }
  bool operator==(const Cloud&) const = default;
};

/// Always the same points: the area's corners, then points scattered over it.
Cloud scatter(Vec3 low, Vec3 high, std::size_t count);

}  // namespace proj_ign::test
