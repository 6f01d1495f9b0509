// The start of a point file, cut into cells under one guess at its dialect.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "geodesy/coordinates.h"
#include "points/records.h"
#include "points/units.h"

namespace proj_ign {

/// One way of finding a point in a row.
struct Reading {
  std::size_t x = 0;
  std::size_t y = 1;
  /// Set for geocentric coordinates only.
  std::optional<std::size_t> z;
  Unit unit = Unit::m;
};

struct Sample {
  /// Cells past this many are not looked at for a guess.
  static constexpr std::size_t max_columns = 1024;

  struct Row {
    Record record;
    std::size_t line;
    bool comment;
    std::vector<Cell> cells;

    std::string_view cell(std::size_t column) const {
      return column < cells.size() ? cells[column].text : "";
    }
  };

  /// Leaves out empty rows, and the first `skipped_lines`.
  Sample(std::string_view text, Dialect guess, std::size_t skipped_lines);

  /// None unless the cells are coordinates, and their letters, if any, agree with the reading.
  std::optional<Vec3> point(const Row& row, const Reading& reading) const;

  /// A few dozen rows, evenly spread, that are not comments.
  std::vector<const Row*> probes(std::size_t first_row = 0) const;

  /// The most common number of cells.
  std::size_t usual_width() const;

  /// The style of these columns; of all of them if the list is empty.
  NumberStyle style_in(const std::vector<std::size_t>& columns) const;

  Dialect dialect;
  NumberStyle style;
  std::vector<Row> rows;
};

/// The dialects that `text` could have, the likeliest first. With `separator`, only its own.
std::vector<Dialect> possible_dialects(std::string_view text, bool angles, std::optional<char> separator);

}  // namespace proj_ign
