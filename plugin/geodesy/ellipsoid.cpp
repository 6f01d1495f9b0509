#include "geodesy/ellipsoid.h"

#include <cmath>

namespace proj_ign {

double Ellipsoid::normal_radius(Angle latitude) const {
  const double sine = std::sin(latitude.radians());
  return a / std::sqrt(1 - e2() * sine * sine);
}

double Ellipsoid::meridian_radius(Angle latitude) const {
  const double n = normal_radius(latitude);
  return n * n * n * (1 - e2()) / (a * a);
}

Vec3 Ellipsoid::to_geocentric(const Geographic& point) const {
  const double longitude = point.longitude.radians();
  const double latitude = point.latitude.radians();
  const double n = normal_radius(point.latitude);
  const double from_axis = (n + point.height) * std::cos(latitude);
  return {from_axis * std::cos(longitude), from_axis * std::sin(longitude),
          (n * (1 - e2()) + point.height) * std::sin(latitude)};
}

Geographic Ellipsoid::to_geographic(Vec3 point) const {
  // The note's arctangents are kept as pairs of legs, which holds at the poles and spares the sines.
  const double from_axis = std::sqrt(point.x * point.x + point.y * point.y);
  const double rise = point.z * (1 - f + e2() * a / std::sqrt(dot(point, point)));
  const double mu_length = std::sqrt(rise * rise + from_axis * from_axis);
  const double sin_mu = rise / mu_length;
  const double cos_mu = from_axis / mu_length;
  const double north = point.z * (1 - f) + e2() * a * sin_mu * sin_mu * sin_mu;
  const double out = (1 - f) * (from_axis - e2() * a * cos_mu * cos_mu * cos_mu);
  const double length = std::sqrt(north * north + out * out);
  const double sine = north / length;
  return {Angle::from_radians(std::atan2(point.y, point.x)), Angle::from_radians(std::atan2(north, out)),
          from_axis * out / length + point.z * sine - a * std::sqrt(1 - e2() * sine * sine)};
}

std::optional<Ellipsoid> ellipsoid_named(std::string_view name) {
  if (name == "GRS80") return grs80;
  if (name == "WGS84") return wgs84;
  if (name == "intl") return international1924;
  if (name == "clrk80ign") return clarke1880_ign;
  if (name == "clrk66") return clarke1866;
  return std::nullopt;
}

}  // namespace proj_ign
