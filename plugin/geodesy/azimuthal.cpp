#include "geodesy/azimuthal.h"

#include <cmath>

namespace proj_ign {
namespace {

/// q: the area from the equator to a parallel, in units of πa².
double zone_area(const Ellipsoid& ellipsoid, double sine) {
  const double e2 = ellipsoid.e2();
  if (e2 == 0) return 2 * sine;
  return (1 - e2) * (sine / (1 - e2 * sine * sine) + std::atanh(std::sqrt(e2) * sine) / std::sqrt(e2));
}

}  // namespace

Azimuthal::Azimuthal(const Ellipsoid& shape, const Origin& centre)
    : ellipsoid{shape},
      origin{centre},
      radius{shape.a * std::sqrt(zone_area(shape, 1) / 2)},
      centre_latitude{to_sphere(centre.latitude.radians())},
      stretch{shape.normal_radius(centre.latitude) * std::cos(centre.latitude.radians()) /
              (radius * std::cos(centre_latitude))} {}

double Azimuthal::to_sphere(double latitude) const {
  return std::asin(zone_area(ellipsoid, std::sin(latitude)) / zone_area(ellipsoid, 1));
}

double Azimuthal::from_sphere(double authalic) const {
  const double e2 = ellipsoid.e2();
  const double area = std::sin(authalic) * zone_area(ellipsoid, 1);
  double sine = std::sin(authalic);
  for (int i = 0; i < 4; ++i)
    sine += (area - zone_area(ellipsoid, sine)) * std::pow(1 - e2 * sine * sine, 2) / (2 * (1 - e2));
  return std::asin(sine);
}

Projected Azimuthal::forward(const Geographic& point) const {
  const double latitude = to_sphere(point.latitude.radians());
  const double longitude = point.longitude.radians() - origin.longitude.radians();
  const double outward = std::cos(latitude) * std::cos(longitude);
  const double up = std::sin(centre_latitude) * std::sin(latitude) + std::cos(centre_latitude) * outward;
  const double north = std::cos(centre_latitude) * std::sin(latitude) - std::sin(centre_latitude) * outward;
  const double scale = radius * std::sqrt(2 / (1 + up));
  return {origin.position.easting + scale * stretch * std::cos(latitude) * std::sin(longitude),
          origin.position.northing + scale / stretch * north};
}

Geographic Azimuthal::inverse(Projected point) const {
  const double x = (point.easting - origin.position.easting) / (stretch * radius);
  const double y = (point.northing - origin.position.northing) * stretch / radius;
  const double up = 1 - (x * x + y * y) / 2;
  const double shrink = std::sqrt((1 + up) / 2);
  const double outward = up * std::cos(centre_latitude) - y * shrink * std::sin(centre_latitude);
  const double sine = up * std::sin(centre_latitude) + y * shrink * std::cos(centre_latitude);
  return {Angle::from_radians(origin.longitude.radians() + std::atan2(x * shrink, outward)),
          Angle::from_radians(from_sphere(std::asin(sine)))};
}

}  // namespace proj_ign
