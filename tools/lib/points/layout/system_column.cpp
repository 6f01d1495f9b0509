#include "points/layout/system_column.h"

#include <algorithm>
#include <map>
#include <set>

#include "base/encoding.h"
#include "base/error.h"
#include "base/wording.h"
#include "points/layout/table.h"
#include "route/names.h"

namespace proj_ign::points {
namespace {

constexpr std::size_t max_header_rows = 100;
constexpr std::size_t max_tried = 24;

SystemColumn systems_in(const Sample& sample, std::size_t first_row, std::size_t column,
                        route::Elsewhere& elsewhere) {
  std::map<std::string, int> counts;
  for (std::size_t i = first_row; i < sample.rows.size(); ++i) {
    if (!sample.rows[i].comment && !sample.rows[i].cell(column).empty())
      ++counts[cat(sample.rows[i].cell(column))];
  }
  std::vector<std::pair<std::string, int>> cells{counts.begin(), counts.end()};
  std::ranges::stable_sort(cells, std::greater{}, [](auto& cell) { return cell.second; });
  cells.resize(std::min(cells.size(), max_tried));
  SystemColumn found{column, sample.dialect.separator};
  for (const auto& [cell, count] : cells) {
    try {
      found.systems.emplace_back(cell, crs_in_cell(cell, elsewhere));
    } catch (const std::runtime_error&) {
      continue;  // its rows will be refused, with the cause
    }
  }
  return found;
}

}  // namespace

route::Crs crs_in_cell(std::string_view cell, route::Elsewhere& elsewhere) {
  try {
    return route::crs_named(as_utf8(cell), elsewhere, route::Definitions::refused);
  } catch (const UsageError&) {
    // As receivers write it: "RGF93 v1 / Lambert-93 + NGF-IGN69 height".
    std::set<std::string_view> codes;
    std::optional<route::Vertical> altitudes;
    for (const Mention& mention : mentions_in(cell)) {
      for (const registry::System* system : mention.systems) codes.insert(system->usual_code);
      if (const registry::Altitude* altitude = mention.only_altitude())
        altitudes = route::vertical_of(*altitude);
    }
    if (codes.size() != 1) throw;
    return {route::horizontal_of(*registry::system_of(*codes.begin())), altitudes};
  }
}

std::optional<SystemColumn> find_system_column(const Opening& opening, const std::string& name,
                                               std::optional<char> separator, route::Elsewhere& elsewhere) {
  const Expectation anything;
  const LayoutOptions none;
  for (const Dialect dialect : possible_dialects(opening.text, false, separator)) {
    const Sample sample{opening.text, dialect, opening.first_line};
    for (std::size_t i = 0; i < std::min(sample.rows.size(), max_header_rows) && sample.usual_width > 1;
         ++i) {
      const Sample::Row& row = sample.rows[i];
      if (row.cells.size() != sample.usual_width) continue;
      const Table table{sample, &row, anything, none};
      const auto called = name.empty() ? std::nullopt : table.column_called(name);
      for (std::size_t column = 0; column < row.cells.size(); ++column) {
        if (name.empty() ? table.heading(column).role != Role::system : column != called) continue;
        const bool by_number = !name.empty() && is_digit(name[0]);
        SystemColumn found = systems_in(sample, by_number ? 0 : i + 1, column, elsewhere);
        if (!found.systems.empty()) return found;
      }
      // The header is above the first numbers.
      if (std::ranges::count_if(
              row.cells, [&](auto& cell) { return read_number(cell.text, sample.style).has_value(); }) > 1)
        break;
    }
  }
  if (name.empty()) return std::nullopt;
  throw DataError{opening.file,
                  tr("no column {name} holds codes or names of systems", {{"name", excerpt(name)}})};
}

}  // namespace proj_ign::points
