// Where a file keeps its points, worked out from its first lines and from where the points should lie.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "points/headings.h"
#include "points/sample.h"

namespace proj_ign {

enum class Geometry : std::uint8_t { projected, geographic, geocentric };

constexpr bool is_plausible_height(double metres) { return metres > -1000 && metres < 9000; }

/// A decimal year within Circé's limits.
constexpr bool is_epoch(double year) { return year > 1900 && year < 2100; }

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
  /// Whether heights are converted, and so must be found for certain.
  bool needs_height = false;
  bool needs_epoch = false;
};

/// What the user said, which overrides each guess. A column is a number from 1, or a name in the header.
struct LayoutOptions {
  std::optional<char> separator;
  std::optional<char> decimal;
  std::optional<Unit> unit;
  std::size_t skipped_lines = 0;
  std::vector<std::string> columns;
  std::string epoch_column;
};

struct Layout {
  Geometry geometry = Geometry::projected;
  Dialect dialect;
  NumberStyle style;
  /// Columns count from 0.
  std::size_t x = 0;
  std::size_t y = 1;
  std::optional<std::size_t> z;
  std::optional<std::size_t> epoch;
  /// Neither the header nor the user named the columns.
  bool by_position = false;
  std::size_t usual_width = 0;

  /// For bare numbers, and as the first point is in fact written.
  Unit unit = Unit::m;
  Unit written_as = Unit::m;
  Unit height_unit = Unit::m;
  HeightKind height = HeightKind::unknown;

  /// Parts of the sample: all that comes before the points, and within it the header and a row of units.
  std::string_view preamble;
  std::size_t preamble_lines = 0;
  std::string_view header;
  std::string_view units_row;

  /// "column 2 (X_L93)" for each of x, y, z and epoch that exists.
  std::vector<std::string> column_names;
  std::vector<Vec3> sample_points;
};

/// Throws DataError if no columns hold coordinates, or if two readings are both plausible.
Layout find_layout(const std::string& file, std::string_view sample, const Expectation& expected,
                   const LayoutOptions& options);

/// Every reading under which points fit, for a caller that has no need to choose.
std::vector<Layout> plausible_layouts(const std::string& file, std::string_view sample,
                                      const Expectation& expected);

}  // namespace proj_ign
