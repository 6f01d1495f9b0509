#include "points/sample.h"

#include <algorithm>
#include <map>

namespace proj_ign {
namespace {

constexpr std::size_t max_probes = 64;

bool joins_anything(std::string_view text, Spacing spacing) {
  std::vector<Cell> plain;
  std::vector<Cell> joined;
  Records records{text, {}};
  while (const auto record = records.next()) {
    split_cells(record->text, {}, plain, Sample::max_columns);
    split_cells(record->text, {' ', spacing}, joined, Sample::max_columns);
    if (plain.size() != joined.size()) return true;
  }
  return false;
}

}  // namespace

Sample::Sample(std::string_view text, Dialect guess, std::size_t skipped_lines) : dialect{guess} {
  Records records{text, dialect};
  std::size_t line = 1;
  while (const auto record = records.next()) {
    if (line > skipped_lines && !is_empty_record(record->text, dialect)) {
      Row& row =
          rows.emplace_back(Row{*record, line, is_comment(record->text) && !may_be_a_name(record->text)});
      split_cells(record->text, dialect, row.cells, max_columns);
      // "# id x y" names three columns.
      if (row.comment && !dialect.delimited() && row.cell(0).size() <= 2) row.cells.erase(row.cells.begin());
    }
    line += record->lines;
  }
  style = style_in({});
}

std::optional<Vec3> Sample::point(const Row& row, const Reading& reading) const {
  const Coordinate x = read_coordinate(row.cell(reading.x), reading.unit, style);
  if (x.fault != nullptr || x.axis == Axis::latitude) return std::nullopt;
  const Coordinate y = read_coordinate(row.cell(reading.y), reading.unit, style);
  if (y.fault != nullptr || y.axis == Axis::longitude) return std::nullopt;
  const Coordinate z = reading.z ? read_coordinate(row.cell(*reading.z), reading.unit, style) : Coordinate{};
  if (z.fault != nullptr) return std::nullopt;
  return Vec3{x.value, y.value, z.value};
}

std::vector<const Sample::Row*> Sample::probes(std::size_t first_row) const {
  std::vector<const Row*> all;
  for (std::size_t i = first_row; i < rows.size(); ++i) {
    if (!rows[i].comment) all.push_back(&rows[i]);
  }
  if (all.size() <= max_probes) return all;
  std::vector<const Row*> spread;
  for (std::size_t i = 0; i < max_probes; ++i) spread.push_back(all[i * (all.size() - 1) / (max_probes - 1)]);
  return spread;
}

std::size_t Sample::usual_width() const {
  std::map<std::size_t, std::size_t> counts;
  std::size_t usual = 0;
  for (const Row* row : probes()) {
    const std::size_t count = ++counts[row->cells.size()];
    if (count >= counts[usual]) usual = row->cells.size();
  }
  return usual;
}

NumberStyle Sample::style_in(const std::vector<std::size_t>& columns) const {
  std::vector<std::string_view> cells;
  for (const Row* row : probes()) {
    for (std::size_t i = 0; i < row->cells.size(); ++i) {
      if (columns.empty() || std::count(columns.begin(), columns.end(), i) > 0) cells.push_back(row->cell(i));
    }
  }
  return style_of(cells);
}

std::vector<Dialect> possible_dialects(std::string_view text, bool angles, std::optional<char> separator) {
  if (separator && *separator != ' ') return {{*separator}};
  std::vector<Dialect> dialects;
  for (const char mark : {'\t', ';', '|', ','}) {
    if (!separator && text.find(mark) != std::string_view::npos) dialects.push_back({mark});
  }
  // Cut at its spaces, "4°28'48" O" would still be a longitude, but the wrong one.
  if (angles && joins_anything(text, Spacing::angles)) dialects.push_back({' ', Spacing::angles});
  dialects.push_back({' '});
  if (!angles && joins_anything(text, Spacing::thousands)) dialects.push_back({' ', Spacing::thousands});
  return dialects;
}

}  // namespace proj_ign
