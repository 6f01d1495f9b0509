#include "geodesy/lambert.h"

#include <cmath>

namespace proj_ign {

Lambert::Lambert(const Ellipsoid& ellipsoid, const Origin& origin, Angle first_parallel,
                 Angle second_parallel)
    : ellipsoid_{ellipsoid}, central_meridian_{origin.longitude.radians()} {
  const auto from_axis = [&](Angle parallel) {
    return ellipsoid.normal_radius(parallel) * std::cos(parallel.radians());
  };
  const double first = isometric_latitude(ellipsoid, first_parallel.radians());
  const double second = isometric_latitude(ellipsoid, second_parallel.radians());
  exponent_ = first == second
                  ? std::sin(first_parallel.radians())
                  : std::log(from_axis(second_parallel) / from_axis(first_parallel)) / (first - second);
  equator_radius_ = origin.scale * from_axis(first_parallel) / exponent_ * std::exp(exponent_ * first);
  apex_ = {origin.position.easting, origin.position.northing + radius_of(origin.latitude.radians())};
}

Lambert Lambert::polar(const Ellipsoid& ellipsoid, const Origin& origin) {
  const double e = std::sqrt(ellipsoid.e2());
  Lambert flat;
  flat.ellipsoid_ = ellipsoid;
  flat.central_meridian_ = origin.longitude.radians();
  flat.exponent_ = std::copysign(1.0, origin.latitude.radians());
  flat.equator_radius_ = flat.exponent_ * 2 * origin.scale * ellipsoid.a /
                         std::sqrt(std::pow(1 + e, 1 + e) * std::pow(1 - e, 1 - e));
  flat.apex_ = origin.position;
  return flat;
}

double Lambert::radius_of(double latitude) const {
  return equator_radius_ * std::exp(-exponent_ * isometric_latitude(ellipsoid_, latitude));
}

double Lambert::latitude_of(double radius) const {
  return latitude_from_isometric(ellipsoid_, -std::log(radius / equator_radius_) / exponent_);
}

Projected Lambert::forward(const Geographic& point) const {
  const double radius = radius_of(point.latitude.radians());
  const double angle = exponent_ * (point.longitude.radians() - central_meridian_);
  return {apex_.easting + radius * std::sin(angle), apex_.northing - radius * std::cos(angle)};
}

Geographic Lambert::inverse(Projected point) const {
  const double sign = std::copysign(1.0, exponent_);
  const double across = sign * (point.easting - apex_.easting);
  const double down = sign * (apex_.northing - point.northing);
  return {Angle::from_radians(central_meridian_ + std::atan2(across, down) / exponent_),
          Angle::from_radians(latitude_of(sign * std::hypot(across, down)))};
}

}  // namespace proj_ign
