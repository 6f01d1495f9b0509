#pragma once

#include "geodesy/conformal.h"

namespace proj_ign {

/// Lambert's azimuthal equal-area projection, in its oblique form (EPSG method 9820). The authalic latitude
/// is inverted by Newton's method and not by a series: a round trip closes within 0.1 µm over Europe.
struct Azimuthal {
  Azimuthal(const Ellipsoid& shape, const Origin& centre);

  Projected forward(const Geographic& point) const;
  Geographic inverse(Projected point) const;

  /// The latitude on the sphere of the same area, and back, in radians.
  double to_sphere(double latitude) const;
  double from_sphere(double authalic) const;

  Ellipsoid ellipsoid;
  Origin origin;
  double radius;
  double centre_latitude;  // on the sphere
  /// D, by which eastings are stretched and northings shrunk, so that shapes are true at the origin.
  double stretch;
};

}  // namespace proj_ign
