#include "grid/grid.h"

#include <algorithm>
#include <cmath>

namespace proj_ign {
namespace {

/// The cell that holds a coordinate, by its first node.
std::size_t cell_of(double coordinate, std::size_t nodes) {
  return static_cast<std::size_t>(std::clamp(coordinate, 0.0, static_cast<double>(nodes - 2)));
}

/// A natural cubic spline along one axis, as the weight of each node of its window.
struct SplineWeights {
  std::size_t first;
  std::size_t count;
  std::array<double, max_spline_window> of{};

  /// The window is centred on the cell, and slid inwards at the rim, as in Circé.
  SplineWeights(double coordinate, std::size_t nodes, std::size_t window) : count{std::min(window, nodes)} {
    const std::size_t cell = cell_of(coordinate, nodes);
    first = std::min(cell - std::min(cell, (count - 1) / 2), nodes - count);
    const std::size_t left = cell - first;
    const double t = coordinate - static_cast<double>(cell);
    const double u = 1 - t;

    // The spline is u y[left] + t y[left + 1] + c·m, where the inner curvatures m solve the symmetric system
    // (1 4 1) m = second differences of y. Solving it for c instead gives weights that serve every row.
    std::array<double, max_spline_window> c{};
    c[left] = u * u * u - u;
    c[left + 1] = t * t * t - t;
    c[0] = c[count - 1] = 0;
    for (std::size_t i = 1; i + 1 < count; ++i) c[i] = (c[i] - c[i - 1]) * inverse_pivots[i];
    for (std::size_t i = count - 2; i >= 1; --i) {
      c[i] -= inverse_pivots[i] * c[i + 1];
      of[i - 1] += c[i];
      of[i] -= 2 * c[i];
      of[i + 1] += c[i];
    }
    of[left] += u;
    of[left + 1] += t;
  }

  static constexpr auto inverse_pivots = [] {
    std::array<double, max_spline_window> pivots{};
    for (std::size_t i = 1; i < pivots.size(); ++i) pivots[i] = 1 / (4 - pivots[i - 1]);
    return pivots;
  }();
};

GridValues spline(const Grid& grid, Position position) {
  const SplineWeights across{position.column, grid.lattice.columns, grid.spline_window};
  const SplineWeights up{position.row, grid.lattice.rows, grid.spline_window};
  const std::size_t bands = grid.bands();
  GridValues result{};
  for (std::size_t band = 0; band < bands; ++band) {
    for (std::size_t j = 0; j < up.count; ++j) {
      const double* row = &grid.values[((up.first + j) * grid.lattice.columns + across.first) * bands + band];
      double along_row = 0;
      for (std::size_t i = 0; i < across.count; ++i) along_row += across.of[i] * row[i * bands];
      result[band] += up.of[j] * along_row;
    }
  }
  return result;
}

GridValues bilinear(const Grid& grid, Position position) {
  const std::size_t column = cell_of(position.column, grid.lattice.columns);
  const std::size_t row = cell_of(position.row, grid.lattice.rows);
  const double x = position.column - static_cast<double>(column);
  const double y = position.row - static_cast<double>(row);
  const std::size_t bands = grid.bands();
  const double* south = &grid.values[(row * grid.lattice.columns + column) * bands];
  const double* north = south + grid.lattice.columns * bands;
  GridValues result{};
  for (std::size_t band = 0; band < bands; ++band) {
    result[band] = (1 - y) * ((1 - x) * south[band] + x * south[bands + band]) +
                   y * ((1 - x) * north[band] + x * north[bands + band]);
  }
  return result;
}

}  // namespace

bool Lattice::contains(Position position) const {
  // Steps are written with few digits (0.0333333333333), so a limit can miss its node by a hair.
  constexpr double slack = 1e-8;
  return position.column >= -slack && position.column <= static_cast<double>(columns - 1) + slack &&
         position.row >= -slack && position.row <= static_cast<double>(rows - 1) + slack;
}

Position Lattice::clamp(Position position) const {
  return {std::clamp(position.column, 0.0, static_cast<double>(columns - 1)),
          std::clamp(position.row, 0.0, static_cast<double>(rows - 1))};
}

std::size_t Lattice::nearest_node(Position position) const {
  const Position inside = clamp(position);
  return static_cast<std::size_t>(std::lround(inside.row)) * columns +
         static_cast<std::size_t>(std::lround(inside.column));
}

std::size_t Grid::bands() const {
  if (kind == GridKind::vertical) return 1;
  return kind == GridKind::horizontal_offset ? 2 : 3;
}

std::optional<GridValues> Grid::interpolate(Position position) const {
  const GridValues result = spline_window == 0 ? bilinear(*this, position) : spline(*this, position);
  if (std::isnan(result[0] + result[1] + result[2])) return std::nullopt;
  return result;
}

std::optional<GridValues> Grid::at(Angle longitude, Angle latitude) const {
  const Position position = lattice.position_of(longitude.degrees(), latitude.degrees());
  if (!lattice.contains(position)) return std::nullopt;
  return interpolate(lattice.clamp(position));
}

std::optional<int> Grid::precision_code_at(Angle longitude, Angle latitude) const {
  const Position position = lattice.position_of(longitude.degrees(), latitude.degrees());
  if (!lattice.contains(position) || precision_codes.empty()) return std::nullopt;
  if (spline_window == 0) return precision_codes[lattice.nearest_node(position)];
  const std::size_t south =
      cell_of(position.row, lattice.rows) * lattice.columns + cell_of(position.column, lattice.columns);
  const std::size_t north = south + lattice.columns;
  return std::min({precision_codes[south], precision_codes[south + 1], precision_codes[north],
                   precision_codes[north + 1]});
}

}  // namespace proj_ign
