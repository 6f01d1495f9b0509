#include "geodesy/projection.h"

#include <cmath>

namespace proj_ign {
namespace {

constexpr double full_turn = Angle::from_degrees(360).radians();

Lambert polar_with(const Ellipsoid& ellipsoid, Origin origin, Angle true_parallel) {
  if (std::abs(true_parallel.degrees()) < 89.999) {
    origin.scale *= ellipsoid.normal_radius(true_parallel) * std::cos(true_parallel.radians()) /
                    std::abs(Lambert::polar(ellipsoid, origin).radius_of(true_parallel.radians()));
  }
  return Lambert::polar(ellipsoid, origin);
}

std::variant<Lambert, TransverseMercator, Azimuthal, NormalMercator> formulas_of(const Projection& projection,
                                                                                 const Ellipsoid& ellipsoid) {
  const Origin origin{Angle::from_degrees(projection.longitude),
                      Angle::from_degrees(projection.latitude),
                      projection.scale,
                      {projection.easting, projection.northing}};
  const Angle parallel = Angle::from_degrees(projection.parallel_1);
  using enum Projection::Method;
  switch (projection.method) {
    case lambert:
      return Lambert{ellipsoid, origin, parallel, Angle::from_degrees(projection.parallel_2)};
    case polar:
      return polar_with(ellipsoid, origin, parallel);
    case transverse_mercator:
      return TransverseMercator::gauss_krueger(ellipsoid, origin);
    case gauss_laborde:
      return TransverseMercator::gauss_laborde(ellipsoid, origin);
    case azimuthal:
      return Azimuthal{ellipsoid, origin};
    default:
      return NormalMercator{{ellipsoid.a, projection.method == mercator ? ellipsoid.f : 0}, origin};
  }
}

}  // namespace

Projected NormalMercator::forward(const Geographic& point) const {
  const double radius = origin.scale * ellipsoid.a;
  return {origin.position.easting + radius * (point.longitude.radians() - origin.longitude.radians()),
          origin.position.northing + radius * isometric_latitude(ellipsoid, point.latitude.radians())};
}

Geographic NormalMercator::inverse(Projected point) const {
  const double radius = origin.scale * ellipsoid.a;
  return {
      Angle::from_radians(origin.longitude.radians() + (point.easting - origin.position.easting) / radius),
      Angle::from_radians(
          latitude_from_isometric(ellipsoid, (point.northing - origin.position.northing) / radius))};
}

Projector::Projector(const Projection& projection, const Ellipsoid& ellipsoid)
    : central_meridian_{Angle::from_degrees(projection.longitude).radians()},
      formulas_{formulas_of(projection, ellipsoid)} {}

Projected Projector::forward(Geographic point) const {
  point.longitude = Angle::from_radians(
      central_meridian_ + std::remainder(point.longitude.radians() - central_meridian_, full_turn));
  return std::visit([&](const auto& formulas) { return formulas.forward(point); }, formulas_);
}

Geographic Projector::inverse(Projected point) const {
  const Geographic place =
      std::visit([&](const auto& formulas) { return formulas.inverse(point); }, formulas_);
  return {Angle::from_radians(std::remainder(place.longitude.radians(), full_turn)), place.latitude};
}

}  // namespace proj_ign
