// What the conformal projections share. Angles are in radians here, as they are steps of a formula.
#pragma once

#include "geodesy/ellipsoid.h"

namespace proj_ign {

/// Metres on a projection's plane.
struct Projected {
  double easting = 0;
  double northing = 0;
};

/// A projection's natural origin, its coordinates on the plane, and the scale factor.
struct Origin {
  Angle longitude;
  Angle latitude;
  double scale = 1;
  Projected position;
};

inline constexpr Ellipsoid unit_sphere{1, 0};

/// Mercator's northing on an ellipsoid of unit major axis: asinh(tan φ) - e atanh(e sin φ).
double isometric_latitude(const Ellipsoid& ellipsoid, double latitude);

/// Its inverse, to the last digits of a double.
double latitude_from_isometric(const Ellipsoid& ellipsoid, double isometric);

/// The latitude on the sphere that has the same isometric latitude, and back.
double conformal_latitude(const Ellipsoid& ellipsoid, double latitude);
double latitude_from_conformal(const Ellipsoid& ellipsoid, double conformal);

}  // namespace proj_ign
