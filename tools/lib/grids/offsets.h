// Geocentric translations as the shifts of longitude and latitude that NTv2 holds (IGN, NT 111, section 1).
#pragma once

#include <optional>

#include "grid/grid_file.h"

namespace proj_ign::grids {

/// Arc-seconds, east and north.
struct Offset {
  double longitude;
  double latitude;
};

/// The metres that an arc-second spans at a latitude.
Offset metres_per_second(const Ellipsoid& ellipsoid, double latitude);

/// The GR3D method on points at zero height on the source ellipsoid, given in degrees.
class GeographicShift {
 public:
  /// The file holds geocentric translations, states both ellipsoids, and outlives this object.
  explicit GeographicShift(const GridFile& file);

  /// Within 0.01 mm, and sooner from a good guess. None if the result is outside the grid.
  std::optional<Offset> at(double longitude, double latitude, Offset guess) const;

  /// The nodes of an NTv2 grid on `lattice`, with IGN's own rounding and handling of the rim.
  Subgrid tabulate(const Lattice& lattice) const;

 private:
  struct Solution {
    Offset offset;
    Vec3 geocentric;
    Geographic geographic;
    bool inside;
  };
  std::optional<Solution> solve(double longitude, double latitude, Offset guess, double settled) const;

  const Grid& grid_;
  Ellipsoid source_;
  Ellipsoid target_;
};

}  // namespace proj_ign::grids
