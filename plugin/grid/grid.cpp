#include "grid/grid.h"

#include <algorithm>
#include <cmath>

namespace proj_ign {
namespace {

/// A position in steps from the south-west node.
struct Position {
  double column;
  double row;
};

std::optional<Position> locate(const Lattice& lattice, Angle longitude, Angle latitude) {
  // Steps are written with few digits (0.0333333333333), so a limit can miss its node by a hair.
  constexpr double slack = 1e-8;
  const double column = (longitude.degrees() - lattice.west) / lattice.longitude_step;
  const double row = (latitude.degrees() - lattice.south) / lattice.latitude_step;
  const auto last_column = static_cast<double>(lattice.columns - 1);
  const auto last_row = static_cast<double>(lattice.rows - 1);
  if (!(column >= -slack && column <= last_column + slack && row >= -slack && row <= last_row + slack)) {
    return std::nullopt;
  }
  return Position{std::clamp(column, 0.0, last_column), std::clamp(row, 0.0, last_row)};
}

}  // namespace

std::size_t Grid::bands() const {
  if (kind == GridKind::vertical) return 1;
  return kind == GridKind::horizontal_offset ? 2 : 3;
}

std::optional<GridValues> Grid::at(Angle longitude, Angle latitude) const {
  const auto position = locate(lattice, longitude, latitude);
  if (!position) return std::nullopt;
  const auto column = std::min(static_cast<std::size_t>(position->column), lattice.columns - 2);
  const auto row = std::min(static_cast<std::size_t>(position->row), lattice.rows - 2);
  const double x = position->column - static_cast<double>(column);
  const double y = position->row - static_cast<double>(row);
  const std::size_t count = bands();
  const double* south = &values[(row * lattice.columns + column) * count];
  const double* north = south + lattice.columns * count;
  GridValues result{};
  for (std::size_t band = 0; band < count; ++band) {
    result[band] = (1 - y) * ((1 - x) * south[band] + x * south[count + band]) +
                   y * ((1 - x) * north[band] + x * north[count + band]);
    if (std::isnan(result[band])) return std::nullopt;
  }
  return result;
}

std::optional<int> Grid::precision_code_at(Angle longitude, Angle latitude) const {
  const auto position = locate(lattice, longitude, latitude);
  if (!position || precision_codes.empty()) return std::nullopt;
  const auto column = static_cast<std::size_t>(std::lround(position->column));
  const auto row = static_cast<std::size_t>(std::lround(position->row));
  return precision_codes[row * lattice.columns + column];
}

}  // namespace proj_ign
