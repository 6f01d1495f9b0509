#include "grids/offsets.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace proj_ign::grids {
namespace {

constexpr double no_data = std::numeric_limits<double>::quiet_NaN();

/// Nodes of the rim land just outside the grid. IGN's converter brought back the longitude, or else the
/// latitude, never both: its south-west corner is extrapolated in latitude.
Position pull_in(const Lattice& lattice, Position position) {
  const Position inside = lattice.clamp(position);
  if (inside.column == position.column) return inside;
  return {inside.column, std::clamp(position.row, inside.row - 1, inside.row + 1)};
}

/// Bowring's formula leaves a micrometre, enough to tip the sixth decimal at 3% of IGN's nodes.
Angle exact_latitude(const Ellipsoid& ellipsoid, Vec3 point, const Geographic& near) {
  const double n = ellipsoid.normal_radius(near.latitude);
  const double from_axis = std::sqrt(point.x * point.x + point.y * point.y);
  return Angle::from_radians(std::atan2(point.z, from_axis * (1 - ellipsoid.e2() * n / (n + near.height))));
}

double to_six_decimals(double value) { return std::round(value * 1e6) / 1e6; }

}  // namespace

Offset metres_per_second(const Ellipsoid& ellipsoid, double latitude) {
  const Angle angle = Angle::from_degrees(latitude);
  constexpr double second = Angle::from_arc_seconds(1).radians();
  return {ellipsoid.normal_radius(angle) * std::cos(angle.radians()) * second,
          ellipsoid.meridian_radius(angle) * second};
}

GeographicShift::GeographicShift(const GridFile& file)
    : grid_{file.first()},
      source_{Ellipsoid::from_axes(file.source.semi_major, file.source.semi_minor)},
      target_{Ellipsoid::from_axes(file.target.semi_major, file.target.semi_minor)} {}

std::optional<GeographicShift::Solution> GeographicShift::solve(double longitude, double latitude,
                                                                Offset guess, double settled) const {
  constexpr int max_rounds = 20;
  const Lattice& lattice = grid_.lattice;
  const Vec3 start = source_.to_geocentric({Angle::from_degrees(longitude), Angle::from_degrees(latitude)});
  Offset moved{guess.longitude / 3600, guess.latitude / 3600};  // degrees
  Vec3 used{no_data};
  Geographic result;
  for (int round = 0; round < max_rounds; ++round) {
    const Position position = lattice.position_of(longitude + moved.longitude, latitude + moved.latitude);
    const auto values = grid_.interpolate(pull_in(lattice, position));
    if (!values) break;
    const Vec3 translation{(*values)[0], (*values)[1], (*values)[2]};
    if (dot(translation - used, translation - used) < settled * settled) {
      return Solution{
          {moved.longitude * 3600, moved.latitude * 3600}, start + used, result, lattice.contains(position)};
    }
    used = translation;
    result = target_.to_geographic(start + translation);
    moved = {result.longitude.degrees() - longitude, result.latitude.degrees() - latitude};
    if (std::abs(moved.longitude) > 180) moved.longitude = std::remainder(moved.longitude, 360);
  }
  return std::nullopt;
}

std::optional<Offset> GeographicShift::at(double longitude, double latitude, Offset guess) const {
  const auto solution = solve(longitude, latitude, guess, 1e-5);
  if (!solution || !solution->inside) return std::nullopt;
  return solution->offset;
}

Subgrid GeographicShift::tabulate(const Lattice& lattice) const {
  Subgrid table{{GridKind::horizontal_offset, grid_.title, lattice}};
  table.grid.values.reserve(2 * lattice.nodes());
  for (std::size_t row = 0; row < lattice.rows; ++row) {
    for (std::size_t column = 0; column < lattice.columns; ++column) {
      const double longitude = lattice.longitude_of(static_cast<double>(column));
      const double latitude = lattice.latitude_of(static_cast<double>(row));
      Offset offset{no_data, no_data};
      if (const auto solution = solve(longitude, latitude, {}, 1e-10)) {
        const Angle exact = exact_latitude(target_, solution->geocentric, solution->geographic);
        offset = {solution->offset.longitude, (exact.degrees() - latitude) * 3600};
      }
      table.grid.values.push_back(to_six_decimals(offset.longitude));
      table.grid.values.push_back(to_six_decimals(offset.latitude));
      if (grid_.precision_codes.empty()) continue;
      const std::size_t node = grid_.lattice.nearest_node(grid_.lattice.position_of(longitude, latitude));
      const double metres = precision_class(grid_.kind, grid_.precision_codes[node]).metres;
      const Offset second = metres_per_second(target_, latitude + offset.latitude / 3600);
      table.accuracies.push_back(to_six_decimals(metres / second.longitude));
      table.accuracies.push_back(to_six_decimals(metres / second.latitude));
    }
  }
  return table;
}

}  // namespace proj_ign::grids
