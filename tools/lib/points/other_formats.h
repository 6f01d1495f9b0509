// Files that are given as lists of points, and are something else.
#pragma once

#include <string>
#include <string_view>

namespace proj_ign::points {

/// DXF or DWG, by its first bytes.
bool is_drawing(std::string_view head);
/// Or another document of the same years.
inline bool is_old_workbook(std::string_view head) { return head.starts_with("\xD0\xCF\x11\xE0"); }

/// Throws DataError for a drawing or a layer, with what to do.
void refuse_other_formats(const std::string& file, std::string_view head);
[[noreturn]] void refuse_layer(const std::string& file);

}  // namespace proj_ign::points
