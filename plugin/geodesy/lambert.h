#pragma once

#include "geodesy/conformal.h"

namespace proj_ign {

/// Lambert's conformal conic projection, in closed form. Heights are left out.
class Lambert {
 public:
  /// A tangent cone has the same parallel twice. The parallels must not be symmetric about the equator.
  Lambert(const Ellipsoid& ellipsoid, const Origin& origin, Angle first_parallel, Angle second_parallel);

  Projected forward(const Geographic& point) const;
  Geographic inverse(Projected point) const;

  /// n: the angle between two meridians on the plane, per unit of longitude. Negative in the south.
  double exponent() const { return exponent_; }
  /// Where the meridians meet.
  Projected apex() const { return apex_; }
  /// The radius of a parallel about the apex, with the sign of n, and back. Latitudes are in radians.
  double radius_of(double latitude) const;
  double latitude_of(double radius) const;

 private:
  Ellipsoid ellipsoid_;
  double central_meridian_;
  double exponent_;
  double equator_radius_;
  Projected apex_;
};

}  // namespace proj_ign
