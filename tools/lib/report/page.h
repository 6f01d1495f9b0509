// The printable record of a run.
#pragma once

#include <string>
#include <vector>

#include "report/drawing.h"

namespace proj_ign::report {

/// Whatever it is given stays text.
class Page {
 public:
  using Row = std::vector<std::string>;

  explicit Page(std::string_view title);

  void heading(std::string_view text);
  void paragraph(std::string_view text, bool is_warning = false);
  void figure(const Drawing& drawing, std::string_view caption);
  /// Each row is a name and a value.
  void facts(const std::vector<Row>& rows);
  void table(const Row& headings, const std::vector<Row>& rows);
  /// Its cells are set to the right, and are never cut.
  void table_of_numbers(const Row& headings, const std::vector<Row>& rows);
  /// In small letters. The widths of its columns are in hundredths.
  void compact_table(const Row& headings, const std::vector<int>& widths, const std::vector<Row>& rows);
  /// On paper.
  void new_page();
  /// Boxes to fill in by hand.
  void blanks(const Row& headings);

  /// One page that needs no other file and runs no script.
  std::string html() const;

 private:
  void add_table(std::string_view tag, const Row& headings, const std::vector<Row>& rows);

  std::string html_;
};

}  // namespace proj_ign::report
