#pragma once

#include <memory>
#include <optional>

#include "geodesy/ellipsoid.h"
#include "grid/grid.h"

namespace proj_ign {

/// IGN's GR3D method ("Repères de référence géodésiques en France", on GR3DF97A): a translation of geocentric
/// metres, interpolated at the point's position in the target frame.
class GeocentricShift {
 public:
  /// Throws DataError unless `grid` holds geocentric translations.
  GeocentricShift(std::shared_ptr<const Grid> grid, const Ellipsoid& target, Vec3 first_guess);

  /// Iterates from the first guess until the translation moves by less than 0.1 µm, as Circé does. None if
  /// the result is outside the grid, wherever the first guess fell.
  std::optional<Vec3> forward(Vec3 source) const;

  /// One look-up. None outside the grid.
  std::optional<Vec3> inverse(Vec3 target) const;

  const Grid& grid() const { return *grid_; }
  const Ellipsoid& target_ellipsoid() const { return target_; }
  Vec3 first_guess() const { return first_guess_; }

 private:
  Position position_of(Vec3 target) const;
  std::optional<Vec3> translation_near(Position position) const;

  std::shared_ptr<const Grid> grid_;
  Ellipsoid target_;
  Vec3 first_guess_;
};

}  // namespace proj_ign
