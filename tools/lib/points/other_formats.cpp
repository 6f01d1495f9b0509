#include "points/other_formats.h"

#include "base/error.h"
#include "base/text.h"

namespace proj_ign::points {

bool is_drawing(std::string_view head) {
  const std::string start = lower(head.substr(head.starts_with("\xEF\xBB\xBF") ? 3 : 0, 1000));
  if (start.starts_with("autocad binary dxf") || (start.starts_with("ac10") && start.find('\0') < 12))
    return true;
  const auto lines = split(start, "\r\n");
  std::size_t first = 0;
  // Group 999 is a comment.
  while (first < lines.size() && trim(lines[first]) == "999") first += 2;
  return first + 1 < lines.size() && trim(lines[first]) == "0" && trim(lines[first + 1]) == "section";
}

void refuse_layer(const std::string& file) {
  throw DataError{file, tr("this is a layer, such as GPX or KML, and not a list of points: convert it with "
                           "`proj-ign migrate`")};
}

void refuse_other_formats(const std::string& file, std::string_view head) {
  if (is_drawing(head))
    throw DataError{file, tr("this is a drawing (DXF or DWG), and not a list of points: export its points, "
                             "or convert it in your CAD program")};
  if (is_old_workbook(head))
    throw DataError{
        file, tr("this is a file of Microsoft Office 97, such as an .xls workbook: save it as .xlsx first")};
  const std::string start = lower(trim(head.substr(head.starts_with("\xEF\xBB\xBF") ? 3 : 0, 1000)));
  const bool is_markup = start.starts_with("<?xml") || start.starts_with("<gpx") || start.starts_with("<kml");
  const bool is_binary =
      start.starts_with("sqlite format 3") || start.starts_with(std::string_view{"\0\0\x27\x0A", 4});
  if (is_markup || is_binary || (start.starts_with('{') && start.find("\"feature") != npos))
    refuse_layer(file);
}

}  // namespace proj_ign::points
