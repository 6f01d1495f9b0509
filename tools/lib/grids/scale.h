// From values to the classes of a legend.
#pragma once

#include <string>
#include <vector>

#include "report/map_frame.h"

namespace proj_ign::grids {

using report::Colour;
using report::Drawing;
using report::round_step;

struct ScaleClass {
  /// The largest value of the class.
  double limit;
  Colour colour;
  std::string label;
};

/// Classes from the lowest up. The last also takes whatever is beyond it.
using Scale = std::vector<ScaleClass>;

/// Equal classes between round figures.
Scale even_scale(double least, double greatest);

/// For differences, which span several magnitudes: limits of 1, 2 and 5 times a power of ten, down from the
/// largest size. With negative values, the classes mirror each other around zero.
Scale logarithmic_scale(double least, double greatest);

/// From dark (0) to light (1), evenly to the eye and to the colour-blind.
Colour ramp(double fraction);

const ScaleClass& class_of(const Scale& scale, double value);

}  // namespace proj_ign::grids
