// Workbooks as GDAL reads and writes them: sheets of columns, each of one type.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace proj_ign::points {

struct Sheet {
  enum class Type : std::uint8_t { text, number, boolean, date, time, date_and_time };

  std::string name;
  /// Empty if the sheet has no row of headings.
  std::vector<std::string> headings;
  std::vector<Type> types;
  /// In UTF-8, with decimal points.
  std::vector<std::vector<std::string>> rows;
};

enum class WorkbookFormat : std::uint8_t { xlsx, ods };

/// Both throw DataError.
std::vector<Sheet> read_sheets(const std::string& bytes, WorkbookFormat format);
std::string write_sheets(const std::vector<Sheet>& sheets, WorkbookFormat format);

}  // namespace proj_ign::points
