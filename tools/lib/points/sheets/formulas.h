// Which formulas of a workbook depend on the cells that change. A program that does not compute would show
// their stored values, which are those of the old coordinates. It goes by whole columns, so its memory does
// not grow with the rows.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "points/layout/layout.h"

namespace proj_ign::points {

/// "A" for 0.
std::string column_letters(std::size_t column);
/// Of a reference such as "$B$2", from 0. None if it is no reference.
std::optional<std::size_t> column_of_reference(std::string_view reference);

/// Whether a formula is the sum, the mean or the like of a range of its own column. It is then no coordinate.
bool sums_up_column(std::string_view formula, std::size_t column);

class Formulas {
 public:
  /// A sheet and a column, from 0.
  using Column = std::pair<std::size_t, std::size_t>;

  /// As Excel writes it, or else in OpenFormula. It is filled in from `shift` columns to its left.
  /// Returns a number that it shares with the formulas of its column that use the same columns.
  std::size_t add(Column own, std::string_view formula, bool is_open_formula, std::size_t shift = 0);
  void add_change(Column column) { changed_.insert(column); }
  /// A formula that a value replaces.
  void add_loss(const std::string& sheet, std::size_t column, std::size_t row);

  /// Follows the additions. `sheets` are all the names, in order.
  void settle(const std::vector<std::string>& sheets);
  bool is_stale(std::size_t formula) const { return stale_.contains(formula); }
  bool has_any() const { return !numbers_.empty(); }
  bool has_losses() const { return lost_ > 0; }
  std::vector<Note> notes() const;

 private:
  struct Use {
    /// Empty for the formula's own, and "*" for any.
    std::string sheet;
    std::size_t first;
    std::size_t last;

    bool operator<(const Use& other) const {
      return std::tie(sheet, first, last) < std::tie(other.sheet, other.first, other.last);
    }
  };

  std::map<std::pair<Column, std::set<Use>>, std::size_t> numbers_;
  std::set<Column> changed_;
  std::set<std::size_t> stale_;
  std::size_t lost_ = 0;
  std::vector<std::string> first_lost_;
};

}  // namespace proj_ign::points
