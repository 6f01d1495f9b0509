// Any projection that a French system uses, from its parameters.
#pragma once

#include <cstdint>
#include <variant>

#include "geodesy/azimuthal.h"
#include "geodesy/lambert.h"
#include "geodesy/transverse_mercator.h"

namespace proj_ign {

/// Angles are in degrees, and longitudes are from Greenwich.
struct Projection {
  enum class Method : std::uint8_t {
    lambert,
    polar,
    transverse_mercator,
    gauss_laborde,
    azimuthal,
    mercator,
    web_mercator,
  };

  Method method = Method::lambert;
  double latitude = 0;
  double longitude = 0;
  double scale = 1;
  /// A tangent cone has its latitude twice. A polar projection has the first alone, which may be the pole.
  double parallel_1 = 0;
  double parallel_2 = 0;
  double easting = 0;
  double northing = 0;

  bool is_conformal() const { return method != Method::azimuthal && method != Method::web_mercator; }
  bool operator==(const Projection&) const = default;
};

/// Mercator's projection, in closed form (EPSG methods 9804 and 1024).
struct NormalMercator {
  Projected forward(const Geographic& point) const;
  Geographic inverse(Projected point) const;

  Ellipsoid ellipsoid;
  Origin origin;
};

class Projector {
 public:
  Projector(const Projection& projection, const Ellipsoid& ellipsoid);

  /// Longitudes may be in any turn, and come back between -180° and 180°.
  Projected forward(Geographic point) const;
  Geographic inverse(Projected point) const;

 private:
  double central_meridian_;
  std::variant<Lambert, TransverseMercator, Azimuthal, NormalMercator> formulas_;
};

}  // namespace proj_ign
