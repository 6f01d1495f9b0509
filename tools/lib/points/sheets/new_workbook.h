// Writes a workbook of values alone, and the cells of one that is edited.
#pragma once

#include "files/xml_tag.h"
#include "files/zip.h"
#include "points/sheets/sheet_file.h"

namespace proj_ign::points {

inline constexpr std::string_view ods_type = "application/vnd.oasis.opendocument.spreadsheet";

/// Both take a tag that says nothing of a value. `others` is what the cell holds besides its paragraphs.
std::string xlsx_cell(XmlTag tag, std::string_view text, bool is_number);
std::string ods_cell(XmlTag tag, std::string_view others, const SheetCell& cell);

/// Its errors are DataErrors.
class NewWorkbook {
 public:
  /// Or else an .xlsx.
  explicit NewWorkbook(bool is_ods);

  void add_sheet(const Sheet& sheet);
  /// Its number, from 1, is above that of the last.
  void add_row(std::size_t number, std::span<const SheetCell> cells);
  void write(Sink& sink);

 private:
  void end_sheet();
  void add_part(const std::string& name, std::string_view xml);
  void add_xlsx_parts();

  bool is_ods_;
  ZipWriter archive_;
  std::vector<Sheet> sheets_;
  std::size_t last_row_ = 0;
};

}  // namespace proj_ign::points
