// Reads the sheets of an Excel workbook (ECMA-376, SpreadsheetML).
#pragma once

#include <array>

#include "points/sheets/package.h"
#include "points/sheets/sheet_file.h"

namespace proj_ign::points {

/// A link from one part of the package to another.
struct Relationship {
  std::string id;
  /// The last word of its type: "worksheet".
  std::string type;
  std::string part;
  /// In the part that holds the links.
  std::uint64_t begin;
  std::uint64_t end;
};

/// The part that holds the links of another.
std::string relationships_part(const std::string& part);
std::vector<Relationship> relationships_of(const Package& package, const std::string& part);

/// The texts that cells give by their rank, in a memory that does not grow with their number.
class SharedStrings {
 public:
  void add(std::string_view text);
  /// Not for several threads at once. Valid until the next call.
  std::string_view at(std::size_t rank);

 private:
  static constexpr std::size_t page_size = 32;
  struct Page {
    std::size_t rank = SIZE_MAX;
    /// Each text is ended by a zero.
    std::string bytes;
  };

  Spool texts_;
  std::vector<std::uint64_t> page_starts_;
  std::size_t count_ = 0;
  std::array<Page, 256> pages_;
};

/// What the sheets refer to.
struct XlsxWorkbook {
  XlsxWorkbook(const Package& its_package, std::string its_part);

  struct Part {
    Sheet sheet;
    /// Empty for a sheet that is only a chart.
    std::string name;
  };

  const Package& package;
  std::string part;
  std::vector<Relationship> links;
  std::vector<Part> sheets;
  SharedStrings strings;
  /// What a number is, for each style.
  std::vector<SheetCell::Type> types;
  /// The days of its first date, for date_text().
  double first_day = 0;
  /// Of the element calcPr. They are equal where it would go, if there is none.
  std::uint64_t settings_begin = 0;
  std::uint64_t settings_end = 0;
  std::string prefix;
};

/// The `detail` of a cell whose formula has this type. A shared formula has its rank there, from 1.
inline constexpr std::int64_t array_formula = -1;

std::unique_ptr<SheetReader> xlsx_reader(XlsxWorkbook& workbook);

}  // namespace proj_ign::points
