#pragma once

#include "geodesy/coordinates.h"

namespace proj_ign {

/// IGN's seven-parameter similarity, with the IERS signs ("Repères de référence", section 4.2).
struct Helmert {
  Vec3 translation;             // T, metres
  Vec3 rotation;                // R, radians
  double scale_difference = 0;  // D, unitless

  /// X' = T + (1 + D) X + R × X. Unlike PROJ's helmert it has no D·R term, which is 45 mm at La Réunion.
  Vec3 forward(Vec3 source) const;

  /// The exact inverse (ALG0063). Negating the parameters is right to first order only.
  Vec3 inverse(Vec3 target) const;

  /// These parameters after `years` at the yearly `rates`.
  Helmert after(double years, const Helmert& rates) const;

  bool operator==(const Helmert&) const = default;
};

}  // namespace proj_ign
