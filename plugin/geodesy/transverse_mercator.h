#pragma once

#include <array>

#include "geodesy/conformal.h"

namespace proj_ign {

/// A transverse Mercator projection in three moves: conformally onto a sphere, the sphere's own transverse
/// Mercator, then a series that corrects the plane. Heights are left out.
struct TransverseMercator {
  /// The coefficients of sin 2ζ to sin 12ζ, where ζ is northing + i easting on the unit sphere's plane.
  using Series = std::array<double, 6>;

  /// The usual one, as in UTM (IGN, NT/G 76): Krüger's series to the sixth order of the third flattening, as
  /// in PROJ. A round trip closes within 0.1 µm up to 10° from the central meridian.
  static TransverseMercator gauss_krueger(const Ellipsoid& ellipsoid, const Origin& origin);

  /// La Réunion's old projection (IGN, NT/G 73): Gauss's sphere, which osculates the ellipsoid at the origin.
  /// It has no series, and a round trip closes within 0.1 µm on the island.
  static TransverseMercator gauss_laborde(const Ellipsoid& ellipsoid, const Origin& origin);

  Projected forward(const Geographic& point) const;
  Geographic inverse(Projected point) const;

  /// From the ellipsoid's latitude to the sphere's, and back, in radians.
  double to_sphere(double latitude) const;
  double from_sphere(double latitude) const;

  Ellipsoid ellipsoid;
  double central_meridian = 0;  // radians
  double exponent = 1;  // the sphere's longitudes and isometric latitudes, per unit of the ellipsoid's
  double isometric_offset = 0;
  double radius = 0;  // metres on the plane per unit of ζ
  Projected equator;  // where the central meridian crosses the sphere's equator
  Series to_plane{};
  Series from_plane{};
};

}  // namespace proj_ign
