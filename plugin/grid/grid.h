// The one in-memory grid, whatever file it came from.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geodesy/box.h"
#include "geodesy/coordinates.h"

namespace proj_ign {

enum class GridKind : std::uint8_t {
  horizontal_offset,       // longitude (positive east) and latitude shifts in arc-seconds, added
  geocentric_translation,  // X, Y and Z in metres, added; indexed by position in the target frame
  vertical,                // one value in metres: a geoid undulation or an offset between two altitudes
};

/// A place on a lattice, in steps from its south-west node.
struct Position {
  double column = 0;
  double row = 0;
};

/// Regularly spaced nodes, in degrees from Greenwich.
struct Lattice {
  double west = 0;
  double south = 0;
  double longitude_step = 0;
  double latitude_step = 0;
  std::size_t columns = 0;
  std::size_t rows = 0;

  double east() const { return west + longitude_step * static_cast<double>(columns - 1); }
  double north() const { return south + latitude_step * static_cast<double>(rows - 1); }
  Box box() const { return {west, south, east(), north()}; }
  std::size_t nodes() const { return columns * rows; }

  double longitude_of(double column) const { return west + longitude_step * column; }
  double latitude_of(double row) const { return south + latitude_step * row; }
  Position position_of(double longitude, double latitude) const {
    return {(longitude - west) / longitude_step, (latitude - south) / latitude_step};
  }

  /// Limits are inside.
  bool contains(Position position) const;
  /// The closest position that is inside, and the index of the closest node.
  Position clamp(Position position) const;
  std::size_t nearest_node(Position position) const;

  bool operator==(const Lattice&) const = default;
};

/// The first Grid::bands() entries count.
using GridValues = std::array<double, 3>;

inline constexpr std::size_t max_spline_window = 16;

struct Grid {
  GridKind kind = GridKind::vertical;
  std::string title;
  Lattice lattice;
  /// Nodes run east from the south-west corner, then north; each holds bands() values, NaN for no data.
  std::vector<double> values;
  /// IGN's precision code of each node, or empty.
  std::vector<std::uint8_t> precision_codes;
  /// Side of the window of a natural cubic spline, or 0 for bilinear interpolation.
  std::size_t spline_window = 0;

  std::size_t bands() const;

  /// Interpolates as the grid says. None outside it (limits are inside), or if a node used has no data.
  std::optional<GridValues> at(Angle longitude, Angle latitude) const;

  /// As at(), for any finite position: beyond the limits, the cells of the rim are extended.
  std::optional<GridValues> interpolate(Position position) const;

  /// The code that Circé reports: the nearest node's, or under a spline the best of the cell's four.
  std::optional<int> precision_code_at(Angle longitude, Angle latitude) const;
};

}  // namespace proj_ign
