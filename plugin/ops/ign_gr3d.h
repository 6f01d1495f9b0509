#pragma once

#include "grid/geocentric_shift.h"
#include "ops/parameters.h"
#include "ops/shared_grid.h"

namespace proj_ign {

struct IgnGr3dSettings {
  SharedGrid grid;
  Ellipsoid target;
  Vec3 first_guess;
  /// A point outside the grid is translated by the first guess, rather than refused.
  bool first_guess_outside;
  /// Takes the place of `grid` where it holds the point.
  std::optional<SharedGrid> finer_grid;

  /// Throws DataError if the grid cannot be read.
  GeocentricShift shift() const { return {grid.get(), target, first_guess}; }
};

/// What a +proj=ign_gr3d step asks for. Throws ParameterError, or DataError for a bad grid file.
IgnGr3dSettings read_ign_gr3d(const Parameters& parameters);

}  // namespace proj_ign
