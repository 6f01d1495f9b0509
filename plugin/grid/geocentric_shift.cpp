#include "grid/geocentric_shift.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.h"

namespace proj_ign {

GeocentricShift::GeocentricShift(std::shared_ptr<const Grid> grid, const Ellipsoid& target, Vec3 first_guess)
    : grid_{std::move(grid)}, target_{target}, first_guess_{first_guess} {
  if (grid_->kind != GridKind::geocentric_translation) {
    throw DataError{tr("the grid does not hold geocentric translations")};
  }
}

std::optional<Vec3> GeocentricShift::forward(Vec3 source) const {
  constexpr double settled = 1e-7;  // metres
  constexpr int max_rounds = 20;    // real grids take three
  Vec3 translation = first_guess_;
  for (int round = 0; round < max_rounds; ++round) {
    const Position position = position_of(source + translation);
    const auto next = translation_near(position);
    if (!next) return std::nullopt;
    const Vec3 change = *next - translation;
    translation = *next;
    if (std::max({std::abs(change.x), std::abs(change.y), std::abs(change.z)}) < settled) {
      if (!grid_->lattice.contains(position)) return std::nullopt;
      return source + translation;
    }
  }
  return std::nullopt;
}

std::optional<Vec3> GeocentricShift::inverse(Vec3 target) const {
  const Position position = position_of(target);
  if (!grid_->lattice.contains(position)) return std::nullopt;
  const auto translation = translation_near(position);
  if (!translation) return std::nullopt;
  return target - *translation;
}

Position GeocentricShift::position_of(Vec3 target) const {
  const Geographic point = target_.to_geographic(target);
  return grid_->lattice.position_of(point.longitude.degrees(), point.latitude.degrees());
}

/// A position outside takes the rim's translation, which lets the iteration come back in.
std::optional<Vec3> GeocentricShift::translation_near(Position position) const {
  if (std::isnan(position.column + position.row)) return std::nullopt;
  const auto values = grid_->interpolate(grid_->lattice.clamp(position));
  if (!values) return std::nullopt;
  return Vec3{(*values)[0], (*values)[1], (*values)[2]};
}

}  // namespace proj_ign
