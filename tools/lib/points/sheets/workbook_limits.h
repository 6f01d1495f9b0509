// docs/transform.md states them.
#pragma once

#include <vector>

#include "files/remark.h"
#include "files/zip.h"

namespace proj_ign::points {

inline constexpr std::uint64_t max_unpacked_bytes = std::uint64_t{2} << 30U;
/// Those of Excel, and of LibreOffice's largest sheets.
inline constexpr std::size_t max_sheet_columns = 16'384;
inline constexpr std::size_t max_sheet_rows = std::size_t{1} << 24U;

[[noreturn]] inline void refuse_unpacked_size() {
  throw DatasetError{"limit", tr("it unpacks to more than the limit of 2 GiB: save its sheets as CSV")};
}

[[noreturn]] inline void refuse_sheet_size() {
  throw DatasetError{"limit", tr("it is past the limit of {rows} rows and {columns} columns",
                                 {{"rows", max_sheet_rows}, {"columns", max_sheet_columns}})};
}

[[noreturn]] inline void refuse_row_size(std::size_t row) {
  throw DatasetError{"limit", tr("row {row} is longer than the limit of 1 MiB", {{"row", row}})};
}

inline std::vector<ZipMember> workbook_members(const Spool& bytes) {
  std::vector<ZipMember> members = members_of(bytes);
  std::uint64_t left = max_unpacked_bytes;
  for (const ZipMember& member : members) {
    if (member.size > left) refuse_unpacked_size();
    left -= member.size;
  }
  return members;
}

}  // namespace proj_ign::points
