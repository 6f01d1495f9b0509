#pragma once

#include "geodesy/conformal.h"

namespace proj_ign {

/// Lambert's conformal conic projection, in closed form (IGN, "Repères de référence", 5.3 to 5.7, and
/// NT/G 71). A round trip closes within 0.1 µm in France. Heights are left out.
class Lambert {
 public:
  /// A tangent cone has the same parallel twice. The parallels must not be symmetric about the equator.
  Lambert(const Ellipsoid& ellipsoid, const Origin& origin, Angle first_parallel, Angle second_parallel);

  /// The polar stereographic projection is the cone that has become flat (IGN, ALG0069 and ALG0070). The
  /// origin is a pole.
  static Lambert polar(const Ellipsoid& ellipsoid, const Origin& origin);

  Projected forward(const Geographic& point) const;
  Geographic inverse(Projected point) const;

  /// n: the angle between two meridians on the plane, per unit of longitude. Negative in the south.
  double exponent() const { return exponent_; }
  double central_meridian() const { return central_meridian_; }
  /// Where the meridians meet.
  Projected apex() const { return apex_; }
  /// The radius of a parallel about the apex, with the sign of n, and back. Latitudes are in radians.
  double radius_of(double latitude) const;
  double latitude_of(double radius) const;

 private:
  Lambert() = default;

  Ellipsoid ellipsoid_;
  double central_meridian_ = 0;
  double exponent_ = 0;
  double equator_radius_ = 0;
  Projected apex_;
};

}  // namespace proj_ign
