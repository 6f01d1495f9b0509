// Where a file keeps its points, worked out from its first lines and from where the points should lie.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "points/layout/sample.h"
#include "registry/registry.h"

namespace proj_ign::points {

constexpr bool is_plausible_height(double metres) { return metres > -1000 && metres < 9000; }

/// A decimal year within Circé's limits.
inline bool is_epoch(double year) {
  return year > registry::epochs()[0].first && year < registry::epochs()[0].last;
}

using PointTest = std::function<bool(Vec3)>;

/// What is known of the points before the file is read.
struct Expectation {
  Geometry geometry = Geometry::projected;
  /// The system's own unit.
  Unit unit = Unit::m;
  PointTest fits;
  /// Optional. Settles between readings when the area is as wide as the world.
  PointTest in_france;
  /// Optional. Whether the numbers would fit some other system.
  PointTest fits_elsewhere;
  /// Whether heights are converted, and so must be found for certain, and what the system says they are.
  bool needs_height = false;
  HeightKind height = HeightKind::unknown;
  bool needs_epoch = false;
};

/// What the user said, which overrides each guess. A column is a number from 1, or a name in the header.
struct LayoutOptions {
  std::optional<char> separator;
  std::optional<char> decimal;
  std::optional<Unit> unit;
  /// For each point of a row: "X,Y", "X,Y,Z", or one column that holds both. An angle may be "2+3+4".
  std::vector<std::string> columns;
  /// Of a bare pair in one cell.
  std::optional<bool> has_y_first;
  std::string epoch_column;
  /// Rather than refuse each line of a text in which no point fits, say that it has none.
  bool may_lack_points = false;
};

/// The start of a file, in whole lines.
struct Opening {
  std::string file;
  std::string_view text;
  std::size_t first_line = 1;
};

struct Layout {
  Geometry geometry = Geometry::projected;
  Dialect dialect;
  NumberStyle style;
  std::size_t usual_width = 0;
  /// One for each point of a row.
  std::vector<Reading> readings;
  std::optional<std::size_t> epoch;
  /// The column that names each row's system.
  std::optional<std::size_t> system;
  /// Neither the header nor the user named the columns.
  bool by_position = false;
  bool has_heights = false;
  /// As the first point is written.
  Unit written_as = Unit::m;

  /// Parts of the opening: all that comes before the points, and within it the header and a row of units.
  std::string_view preamble;
  std::size_t preamble_lines = 0;
  std::string_view header;
  std::string_view units_row;
  /// The header's cells. They may be out of line with the columns, if spaces separate both cells and words.
  std::vector<Cell> header_cells;
  bool header_is_aligned = false;

  /// In UTF-8, for each column; empty without an aligned header.
  std::vector<std::string> headings;
  /// What looks like coordinates and is left as it is, one sentence each.
  std::vector<std::string> notes;
  /// Of the first reading.
  std::vector<Vec3> sample_points;

  /// "column 2 (X_L93)"
  std::string name_of(std::size_t column) const;
};

/// The reading accounts for the whole row. Throws NoPoints, or a Doubt that says how to settle it.
Layout find_layout(const Opening& opening, const Expectation& expected, const LayoutOptions& options);

/// Every first reading under which points fit, for a caller that has no need to choose.
std::vector<Layout> plausible_layouts(const Opening& opening, const Expectation& expected);

}  // namespace proj_ign::points
