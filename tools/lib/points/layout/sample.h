// The start of a point file, cut into cells under one guess at its dialect.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "base/text.h"
#include "points/layout/reading.h"

namespace proj_ign::points {

/// What the cells of a column are like.
struct Content {
  /// Most of those that are not empty are numbers; all those are whole, or from 0 to 60.
  bool has_numbers = false;
  bool is_whole = false;
  bool is_below_sixty = false;
  bool has_negatives = false;
  /// Most have decimals, or three or more.
  bool has_decimals = false;
  bool is_fine = false;
  /// They are points of the compass along this axis, and some are west or south.
  Axis letters = Axis::unknown;
  bool has_reversing_letters = false;
  /// They are angles that carry their hemisphere.
  bool has_lettered_angles = false;
  /// They are whole points.
  bool has_geometries = false;
  bool has_bare_pairs = false;
  bool has_vertex_heights = false;
  /// Most have as many digits as a coordinate has.
  bool has_long_numbers = false;
  /// They are whole numbers, each one more than the one above; or all the same; or years.
  bool counts_rows = false;
  bool is_constant = false;
  bool has_years = false;
  double largest = 0;
};

struct Sample {
  /// Cells past this many are not looked at for a guess.
  static constexpr std::size_t max_columns = 1024;

  struct Row {
    Record record;
    std::size_t line;
    bool comment;
    std::vector<Cell> cells;

    std::string_view cell(std::size_t column) const { return cell_at(cells, column); }
  };

  /// Leaves out empty rows.
  Sample(std::string_view text, Dialect guess, std::size_t first_line);

  /// A few dozen rows, evenly spread, that are not comments.
  std::vector<const Row*> probes(std::size_t first_row = 0) const;

  /// The style of these columns; of all of them if the list is empty.
  NumberStyle style_in(const std::vector<std::size_t>& columns) const;

  const Content& content(std::size_t column) const;

  Dialect dialect;
  NumberStyle style;
  std::vector<Row> rows;
  /// The most common number of cells, and the greatest.
  std::size_t usual_width = 0;
  std::size_t width = 0;

 private:
  std::vector<Content> contents_;
};

/// Fewer digits make no position to the metre, or to the thousandth of a degree.
inline bool is_long_number(std::string_view cell) {
  return std::count_if(cell.begin(), cell.end(), is_digit) >= 5;
}

/// The dialects that `text` could have, the likeliest first. With `separator`, only its own.
std::vector<Dialect> possible_dialects(std::string_view text, bool angles, std::optional<char> separator);

}  // namespace proj_ign::points
