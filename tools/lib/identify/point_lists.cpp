#include "identify/point_lists.h"

#include <algorithm>

#include "base/files.h"
#include "base/locations.h"
#include "base/os.h"
#include "points/circe_blocks.h"
#include "points/row_edits.h"
#include "points/workbook.h"

namespace proj_ign::identify {

std::vector<Layer> lists_in(const std::string& opening) {
  if (!points::has_circe_blocks(opening)) return {{.kind = Kind::point_list, .opening = opening}};
  constexpr std::string_view option = "--sourceCRS=";
  std::vector<Layer> layers;
  for (const std::string& word : split(opening, " \t\r\n")) {
    const std::size_t at = word.find(option);
    if (at == npos) continue;
    std::string name = word.substr(at + option.size());
    // These two name no system of altitudes.
    if (name.ends_with(".AUTHORITATIVE") || name.ends_with(".UNDEFINED")) name.erase(name.rfind('.'));
    if (std::ranges::count(layers, name, &Layer::name) > 0) continue;
    const StatedCode code{cat(name.find(':') == npos ? "IGNF:" : "", name),
                          tr("the heading of one of Circé's blocks")};
    layers.push_back({.name = name, .kind = Kind::point_list, .code = code, .opening = opening});
  }
  return layers;
}

std::vector<Layer> sheets_in(const std::string& workbook) {
  constexpr std::size_t max_rows = 1000;
  const auto& bridge =
      *static_cast<const points::WorkbookBridge*>(os::symbol_in(bridge_file("workbook"), "proj_ign_bridge"));
  const auto format = points::workbook_format_for(workbook).value_or(points::WorkbookFormat::xlsx);
  std::vector<Layer> layers;
  for (points::Sheet& sheet : bridge.read(read_file(workbook, points::max_workbook_bytes), format)) {
    sheet.rows.resize(std::min(sheet.rows.size(), max_rows));
    if (!sheet.headings.empty()) sheet.rows.insert(sheet.rows.begin(), sheet.headings);
    std::string text;
    for (std::vector<std::string>& row : sheet.rows) {
      for (std::string& cell : row) {
        if (cell.find_first_of(";\"\r\n") != npos) cell = points::in_quotes(cell);
      }
      text += joined(row, ";") + '\n';
    }
    layers.push_back({.name = sheet.name, .kind = Kind::point_list, .opening = text});
  }
  return layers;
}

}  // namespace proj_ign::identify
