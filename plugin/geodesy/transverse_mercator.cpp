#include "geodesy/transverse_mercator.h"

#include <cmath>
#include <cstddef>

namespace proj_ign {
namespace {

using Series = TransverseMercator::Series;

// Row j holds the factors of n, n², ... n⁶ in Krüger's α(j + 1) and β(j + 1).
constexpr std::array<Series, 6> alpha{{
    {1. / 2, -2. / 3, 5. / 16, 41. / 180, -127. / 288, 7891. / 37800},
    {0, 13. / 48, -3. / 5, 557. / 1440, 281. / 630, -1983433. / 1935360},
    {0, 0, 61. / 240, -103. / 140, 15061. / 26880, 167603. / 181440},
    {0, 0, 0, 49561. / 161280, -179. / 168, 6601661. / 7257600},
    {0, 0, 0, 0, 34729. / 80640, -3418889. / 1995840},
    {0, 0, 0, 0, 0, 212378941. / 319334400},
}};
constexpr std::array<Series, 6> beta{{
    {1. / 2, -2. / 3, 37. / 96, -1. / 360, -81. / 512, 96199. / 604800},
    {0, 1. / 48, 1. / 15, -437. / 1440, 46. / 105, -1118711. / 3870720},
    {0, 0, 17. / 480, -37. / 840, -209. / 4480, 5569. / 90720},
    {0, 0, 0, 4397. / 161280, -11. / 504, -830251. / 7257600},
    {0, 0, 0, 0, 4583. / 161280, -108847. / 3991680},
    {0, 0, 0, 0, 0, 20648693. / 638668800},
}};

double in_powers_of(double n, const Series& factors) {
  double sum = 0;
  for (std::size_t i = factors.size(); i-- > 0;) sum = (sum + factors[i]) * n;
  return sum;
}

/// ζ + Σ c(j) sin 2jζ.
Projected corrected(Projected zeta, const Series& series) {
  Projected result = zeta;
  for (std::size_t j = 0; j < series.size(); ++j) {
    const auto k = static_cast<double>(2 * (j + 1));
    result.easting += series[j] * std::cos(k * zeta.northing) * std::sinh(k * zeta.easting);
    result.northing += series[j] * std::sin(k * zeta.northing) * std::cosh(k * zeta.easting);
  }
  return result;
}

/// Slides the plane so that the origin has its coordinates.
TransverseMercator placed(TransverseMercator projection, const Origin& origin) {
  const double rise = projection.forward({origin.longitude, origin.latitude}).northing;
  projection.equator = {origin.position.easting, origin.position.northing - rise};
  return projection;
}

}  // namespace

TransverseMercator TransverseMercator::gauss_krueger(const Ellipsoid& ellipsoid, const Origin& origin) {
  const double n = ellipsoid.f / (2 - ellipsoid.f);
  TransverseMercator projection{ellipsoid, origin.longitude.radians()};
  projection.radius =
      origin.scale * ellipsoid.a / (1 + n) * (1 + in_powers_of(n, {0, 1. / 4, 0, 1. / 64, 0, 1. / 256}));
  for (std::size_t j = 0; j < alpha.size(); ++j) {
    projection.to_plane[j] = in_powers_of(n, alpha[j]);
    projection.from_plane[j] = -in_powers_of(n, beta[j]);
  }
  return placed(projection, origin);
}

TransverseMercator TransverseMercator::gauss_laborde(const Ellipsoid& ellipsoid, const Origin& origin) {
  const double latitude = origin.latitude.radians();
  TransverseMercator projection{ellipsoid, origin.longitude.radians()};
  projection.exponent =
      std::sqrt(1 + ellipsoid.e2() / (1 - ellipsoid.e2()) * std::pow(std::cos(latitude), 4));
  projection.isometric_offset = std::atanh(std::sin(latitude) / projection.exponent) -
                                projection.exponent * isometric_latitude(ellipsoid, latitude);
  projection.radius = origin.scale * std::sqrt(ellipsoid.meridian_radius(origin.latitude) *
                                               ellipsoid.normal_radius(origin.latitude));
  return placed(projection, origin);
}

double TransverseMercator::to_sphere(double latitude) const {
  return std::atan(std::sinh(isometric_offset + exponent * isometric_latitude(ellipsoid, latitude)));
}

double TransverseMercator::from_sphere(double latitude) const {
  return latitude_from_isometric(ellipsoid, (std::asinh(std::tan(latitude)) - isometric_offset) / exponent);
}

Projected TransverseMercator::forward(const Geographic& point) const {
  const double longitude = exponent * (point.longitude.radians() - central_meridian);
  const double latitude = to_sphere(point.latitude.radians());
  const Projected zeta = corrected({std::atanh(std::cos(latitude) * std::sin(longitude)),
                                    std::atan2(std::sin(latitude), std::cos(latitude) * std::cos(longitude))},
                                   to_plane);
  return {equator.easting + radius * zeta.easting, equator.northing + radius * zeta.northing};
}

Geographic TransverseMercator::inverse(Projected point) const {
  const auto [eta, xi] = corrected(
      {(point.easting - equator.easting) / radius, (point.northing - equator.northing) / radius}, from_plane);
  const double latitude = std::atan2(std::sin(xi), std::hypot(std::sinh(eta), std::cos(xi)));
  return {Angle::from_radians(central_meridian + std::atan2(std::sinh(eta), std::cos(xi)) / exponent),
          Angle::from_radians(from_sphere(latitude))};
}

}  // namespace proj_ign
