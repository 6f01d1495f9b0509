// What a workbook says of its coordinates outside its tables of points, and that is left as it is.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "points/outcome.h"
#include "points/sheets/sheet_file.h"

namespace proj_ign::points {

class Leftovers {
 public:
  /// `name` is for messages.
  void begin_sheet(const std::string& name, const std::string& caption, bool has_points);
  void add(const SheetRow& row, std::span<const CellChange> changes, bool is_above_points);

  /// Unless it `trusts_source`, it throws a Doubt if the sheets without points name one system, which is
  /// neither the source nor the target.
  std::vector<Note> notes(const Passage& passage, bool trusts_source) const;

 private:
  struct Remainder {
    std::string name;
    std::string caption;
    bool has_points;
    /// The first rows of a sheet without points.
    std::string text;
    std::size_t rows = 0;
  };

  std::vector<Note> notes_on_names(const Passage& passage, bool trusts_source) const;

  std::vector<Remainder> sheets_;
  /// The headings that were rewritten, and the texts that formulas have in quotes.
  std::set<std::string> old_headings_;
  std::set<std::string> quoted_texts_;
};

}  // namespace proj_ign::points
