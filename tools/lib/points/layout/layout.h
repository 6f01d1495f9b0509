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

/// False for a marker of an unknown height, such as -999 or -9999, which is never converted.
inline bool is_height(double metres) {
  const bool is_all_nines =
      metres == -99 || (metres <= -99.9 && metres > -100) || (metres <= -999 && metres > -1000);
  return is_plausible_height(metres) && !is_all_nines;
}

/// In metres. Smaller numbers fit some zone, and are far more often counts or heights.
inline constexpr double least_map_coordinate = 10'000;

/// Why a table would be a list of points, from the weakest reason to the strongest.
enum class Evidence : std::uint8_t {
  none,
  /// They fit, as sums and readings may.
  numbers,
  /// It has no header, and its rows are those of a survey.
  shape,
  headings,
};

/// Something that the user should know about the reading.
struct Note {
  /// The result depends on a warning. A loss leaves coordinates in the source system, or drops some content.
  /// The last is of coordinates that are in neither the source nor the target.
  enum class Kind : std::uint8_t { remark, warning, loss, other_system };

  std::string text;
  Kind kind = Kind::remark;
  /// It names options of `transform`.
  std::string remedy;
  /// A loss that leaves old coordinates in the result.
  bool is_of_coordinates = false;

  std::string with_remedy() const { return remedy.empty() ? text : text + tr("; ") + remedy; }
};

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
  /// Optional. What the file says of its system is compared with it.
  const route::Crs* source = nullptr;
  /// Optional. Whether the numbers are already those of the target.
  PointTest fits_target;
  /// Both systems have heights, and not the same.
  bool changes_heights = false;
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
  /// With less, the text has no points. With none at all, each line is refused for its own reason.
  Evidence least_evidence = Evidence::none;
  bool has_fixed_columns = false;
};

/// The start of a file, in whole lines.
struct Opening {
  std::string file;
  std::string_view text;
  std::size_t first_line = 1;
  /// As Source::caption() gives it.
  std::string caption;
};

struct Layout {
  Geometry geometry = Geometry::projected;
  Dialect dialect;
  NumberStyle style;
  std::size_t usual_width = 0;
  /// One for each point of a row, then one for each further height.
  std::vector<Reading> readings;
  std::optional<std::size_t> epoch;
  /// The column that names each row's system.
  std::optional<std::size_t> system;
  /// Other columns whose cells name a system or altitudes.
  std::vector<std::size_t> labels;
  /// The column of the points' names.
  std::optional<std::size_t> names;
  /// For each column, whether the sample has shown what its long numbers are. Empty if the user chose the
  /// columns.
  std::vector<bool> examined;
  Evidence evidence = Evidence::none;
  /// What the first reading's heading, or else the cells or a title, say of its system, and of its altitudes.
  Mention stated_system;
  Mention stated_altitudes;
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
  /// The lines of the preamble that name the source system, and the altitudes.
  std::vector<std::string_view> titles;
  std::vector<Note> notes;
  /// Of the first reading.
  std::vector<Vec3> sample_points;

  bool is_read(std::size_t column) const;
  /// "column 2 (X_L93)"
  std::string name_of(std::size_t column) const;
};

/// The reading accounts for the whole row. Throws NoPoints, or a Doubt that says how to settle it.
Layout find_layout(const Opening& opening, const Expectation& expected, const LayoutOptions& options);

/// The same search, for a caller that has no need to choose: every first reading that has some evidence.
/// Unless `must_fit`, those that the header names, wherever their points are.
std::vector<Layout> plausible_layouts(const Opening& opening, const Expectation& expected,
                                      const LayoutOptions& options, bool must_fit = true);

}  // namespace proj_ign::points
