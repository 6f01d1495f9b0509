// Sections are those of IGN's "Repères de référence géodésiques en France" (version 9, 2022).
#pragma once

#include <optional>
#include <string_view>

#include "geodesy/coordinates.h"

namespace proj_ign {

struct Ellipsoid {
  double a = 0;  // semi-major axis, metres
  double f = 0;  // flattening

  static constexpr Ellipsoid from_axes(double major, double minor) {
    return {major, (major - minor) / major};
  }

  constexpr double b() const { return a * (1 - f); }
  constexpr double e2() const { return f * (2 - f); }

  /// Radii of curvature along the meridian (M) and across it (N), section 3.1.
  double meridian_radius(Angle latitude) const;
  double normal_radius(Angle latitude) const;

  /// Section 3.1.
  Vec3 to_geocentric(const Geographic& point) const;

  /// Bowring's closed form, section 3.3.1: within 2 µm up to 10 km from the surface (measured: 1.4).
  Geographic to_geographic(Vec3 point) const;

  bool operator==(const Ellipsoid&) const = default;
};

inline constexpr Ellipsoid grs80{6378137.0, 1 / 298.257222101};
inline constexpr Ellipsoid wgs84{6378137.0, 1 / 298.257223563};
inline constexpr Ellipsoid international1924{6378388.0, 1 / 297.0};
inline constexpr Ellipsoid clarke1880_ign = Ellipsoid::from_axes(6378249.2, 6356515.0);
inline constexpr Ellipsoid clarke1866 = Ellipsoid::from_axes(6378206.4, 6356583.8);

/// One of the ellipsoids above by PROJ's name for it: GRS80, WGS84, intl, clrk80ign or clrk66.
std::optional<Ellipsoid> ellipsoid_named(std::string_view name);

}  // namespace proj_ign
