// One way of finding a point in a row.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geodesy/coordinates.h"
#include "points/layout/headings.h"
#include "points/text/geometry_cell.h"

namespace proj_ign::points {

/// Where one coordinate is. Columns count from 0.
struct Field {
  std::size_t column = 0;
  /// For bare numbers.
  Unit unit = Unit::m;
  /// Of an angle over several cells: its minutes and maybe its seconds, and its hemisphere.
  std::vector<std::size_t> parts;
  std::optional<std::size_t> hemisphere;
  /// Its heading counts towards the west or the south.
  bool is_reversed = false;

  bool is_one_cell() const { return parts.empty() && !hemisphere; }
  /// The first is `column`.
  std::vector<std::size_t> columns() const;
  /// As --columns takes it: "2+3+4".
  std::string text() const;
};

struct Reading {
  Field x;
  Field y;
  std::optional<std::size_t> z;
  Unit height_unit = Unit::m;
  HeightKind height = HeightKind::unknown;
  /// For a bare pair in one cell.
  bool has_y_first = false;
  /// The column called X holds the latitude.
  bool is_misnamed = false;
  /// An earlier reading has its position, and it only adds a height.
  bool repeats_position = false;

  bool is_in_one_cell() const { return x.column == y.column; }
  /// Of x and y, from left to right.
  std::vector<std::size_t> columns() const;
  bool overlaps(const Reading& other) const;
  /// As --columns takes it.
  std::string text() const;
};

inline std::string_view cell_at(std::span<const Cell> cells, std::optional<std::size_t> column) {
  return column && *column < cells.size() ? cells[*column].text : std::string_view{};
}

/// Its fault also covers a letter that belongs to the other axis.
Coordinate read_field(std::span<const Cell> cells, const Field& field, Axis axis, NumberStyle style);

/// The two coordinates of a vertex.
std::pair<Coordinate, Coordinate> read_vertex(const Vertex& vertex, const Reading& reading,
                                              const GeometryCell& geometry);

/// The row's point, or the first of its geometry. Its z is read only if `with_z`.
std::optional<Vec3> read_point(std::span<const Cell> cells, const Reading& reading, NumberStyle style,
                               bool with_z = false);

}  // namespace proj_ign::points
