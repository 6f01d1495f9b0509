#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "points/text/records.h"

namespace proj_ign::points {

/// Changes to the cells of one record, which leave every other byte of it as it was.
class RowEdits {
 public:
  explicit RowEdits(Dialect dialect) : dialect_{dialect} {}

  void start(std::string_view record);
  /// With the cells of a header, which may follow a comment's mark.
  void start(std::string_view record, std::vector<Cell> cells);
  const std::vector<Cell>& cells() const { return cells_; }

  /// `value` is quoted as its cell and its content need. A column that the record lacks is left out.
  void replace(std::size_t column, std::string_view value);
  /// With text that is already written as in the cell.
  void replace_raw(std::size_t column, std::string text);
  void remove(std::size_t column);
  /// Where columns are fixed, it is appended.
  void insert_after(std::size_t column, std::string_view value, std::size_t width);
  /// At the end, after `width` cells.
  void append(std::string_view value, std::size_t width);

  void write_to(std::string& out) const;

 private:
  struct Edit {
    bool is_replaced = false;
    bool is_removed = false;
    std::string text;
    std::string after;
  };

  std::string as_new_cell(std::string_view value) const;
  const char* outer_begin(std::size_t column) const;
  const char* outer_end(std::size_t column) const;

  Dialect dialect_;
  std::string_view record_;
  std::vector<Cell> cells_;
  std::vector<Edit> edits_;
  std::string appended_;
};

/// The text of a cell, less the doubling of its quotes.
std::string value_of(const Cell& cell);
std::string in_quotes(std::string_view value);

}  // namespace proj_ign::points
