#include "geodesy/conformal.h"

#include <cmath>

namespace proj_ign {

double isometric_latitude(const Ellipsoid& ellipsoid, double latitude) {
  const double e = std::sqrt(ellipsoid.e2());
  return std::asinh(std::tan(latitude)) - e * std::atanh(e * std::sin(latitude));
}

double latitude_from_isometric(const Ellipsoid& ellipsoid, double isometric) {
  // Each round divides the error by at least 1 / e², which is 147 on the Earth.
  constexpr int rounds = 8;
  const double e = std::sqrt(ellipsoid.e2());
  double on_sphere = isometric;
  for (int round = 0; round < rounds; ++round)
    on_sphere = isometric + e * std::atanh(e * std::tanh(on_sphere));
  return std::atan(std::sinh(on_sphere));
}

double conformal_latitude(const Ellipsoid& ellipsoid, double latitude) {
  return std::atan(std::sinh(isometric_latitude(ellipsoid, latitude)));
}

double latitude_from_conformal(const Ellipsoid& ellipsoid, double conformal) {
  return latitude_from_isometric(ellipsoid, std::asinh(std::tan(conformal)));
}

}  // namespace proj_ign
