// The steps of a compiled pipeline: constants only. The kernels in kernels/ apply them.
//
// A point is (x, y, z): radians from Greenwich and a height, or metres. Each step is exact within a domain
// and declines any other point by making its x NaN. Only PROJ ever refuses a point, so both refuse the same
// ones.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <numbers>
#include <optional>
#include <variant>
#include <vector>

#include "geodesy/helmert.h"
#include "geodesy/transverse_mercator.h"
#include "grid/grid.h"
#include "vector/affine.h"
#include "vector/polynomial.h"

namespace proj_ign::vector {

/// PROJ wraps longitudes beyond 180° and clamps latitudes beyond 90°: those are left to it.
inline constexpr double max_longitude = std::numbers::pi - 1e-9;
inline constexpr double max_latitude = std::numbers::pi / 2 - 1e-9;

/// Further from the ellipsoid than this, PROJ's geocentric conversion itself errs by micrometres.
inline constexpr double max_height = 12e3;

/// Adds to the longitude, and declines angles out of range.
struct Meridian {
  double offset = 0;
};

inline constexpr std::size_t saved_slots = 6;

/// PROJ's push and pop of one coordinate (0 to 2).
struct Save {
  std::size_t coordinate = 0;
  std::size_t slot = 0;
};
struct Restore {
  std::size_t coordinate = 0;
  std::size_t slot = 0;
};

/// y' = f(y) for y within `reach` of `centre`.
struct Curve {
  double centre = 0;
  double reach = 0;
  Polynomial<16> f{};  // in y - centre
};

/// From (longitude, radius of the parallel) to Lambert's plane, or back.
struct Cone {
  bool inverse = false;
  double central_meridian = 0;
  double exponent = 0;
  Projected apex;
};

/// y' = y + sin y cos y f(sin² y): from the geodetic latitude to the conformal or the authalic one, or back.
struct Conformal {
  Polynomial<6> f{};
};

/// From the conformal sphere to the plane of a transverse Mercator, or back.
struct Transverse {
  bool inverse = false;
  TransverseMercator projection;
};

/// From the sphere to Mercator's plane, or back.
struct Mercator {
  bool inverse = false;
  double central_meridian = 0;
  double radius = 0;
  Projected origin;
};

/// From the authalic sphere to the plane of Lambert's azimuthal projection, or back.
struct EqualArea {
  bool inverse = false;
  double central_meridian = 0;
  double centre_sin = 0;
  double centre_cos = 0;
  /// Metres on the plane per unit on the sphere, and the centre.
  Projected scale;
  Projected origin;
};

struct ToGeocentric {
  Ellipsoid ellipsoid;
};
struct ToGeographic {
  Ellipsoid ellipsoid;
};

/// The years in which a survey can have been made, and the one taken for a point with any other epoch.
struct EpochRule {
  double first = 0;
  double last = 0;
  double usual = 0;
};

/// PROJ's own Helmert, whose parameters follow each point's epoch.
struct DriftingHelmert {
  bool inverse = false;
  Helmert at_epoch;
  Helmert rates;
  double epoch = 0;
  std::optional<std::size_t> slot;  // of saved values that stand for the points' epochs
  std::optional<EpochRule> rule;
};

/// A grid of geocentric translations, laid out for vector loads.
struct TranslationTable {
  struct alignas(32) Node {
    /// The translation, then its largest change across a cell next to this node, or more
    /// (translation_table.cpp).
    std::array<double, 4> values{};
  };
  Lattice lattice;
  std::vector<Node> nodes;
};

/// A change of datum from geographic to geographic coordinates. It computes the small difference between
/// them, which spares the arctangents and square roots of the way through geocentric coordinates.
struct DatumShift {
  Ellipsoid source;
  Ellipsoid target;

  // In sin² φ. With W = sqrt(1 - e² sin² φ), N = a / W, and primes for the target ellipsoid:
  Polynomial<4> normal_radius{};    // N
  Polynomial<4> meridian_radius{};  // M'
  Polynomial<4> northward{};        // N' e'² - N e²
  Polynomial<4> upward{};           // a W - a' W'
  double source_e2 = 0;
  double target_e2 = 0;
  bool keeps_height = false;

  /// The geocentric displacement of a point. With a grid, the displacement that the first guess makes.
  Affine displacement = Affine::scaling({});

  std::shared_ptr<const TranslationTable> grid;
  bool inverse = false;  // subtracts the translation at the point; otherwise adds the one at the result
  bool guesses_outside = false;
};

/// Adds a grid's value to z, times `sign`.
struct HeightShift {
  std::shared_ptr<const Grid> grid;
  double sign = 1;
};

using Step = std::variant<Affine, Meridian, Save, Restore, Curve, Cone, Conformal, Transverse, Mercator,
                          EqualArea, ToGeocentric, ToGeographic, DriftingHelmert, DatumShift, HeightShift>;

}  // namespace proj_ign::vector
