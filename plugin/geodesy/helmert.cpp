#include "geodesy/helmert.h"

namespace proj_ign {

Vec3 Helmert::forward(Vec3 source) const {
  return source + (translation + scale_difference * source + cross(rotation, source));
}

Vec3 Helmert::inverse(Vec3 target) const {
  const Vec3 v = target - translation;
  const double e = 1 + scale_difference;
  const double determinant = e * (e * e + dot(rotation, rotation));
  // The note's nine coefficients, grouped as vector products.
  return (e * e * v - e * cross(rotation, v) + dot(rotation, v) * rotation) / determinant;
}

Helmert Helmert::after(double years, const Helmert& rates) const {
  return {translation + years * rates.translation, rotation + years * rates.rotation,
          scale_difference + years * rates.scale_difference};
}

}  // namespace proj_ign
