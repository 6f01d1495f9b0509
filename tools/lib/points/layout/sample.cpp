#include "points/layout/sample.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/text.h"

namespace proj_ign::points {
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

Content content_of(const std::vector<std::string_view>& cells, NumberStyle style) {
  Content content{.is_whole = true, .is_below_sixty = true};
  std::size_t numbers = 0, decimal = 0, fine = 0, meridional = 0, zonal = 0, lettered = 0, geometries = 0;
  std::size_t steps = 0, repeats = 0, years = 0;
  std::optional<double> above;
  GeometryCell geometry;
  for (std::string_view cell : cells) {
    const char letter = hemisphere_in(cell);
    meridional += letter == 'N' || letter == 'S' ? 1 : 0;
    zonal += letter == 'E' || letter == 'W' ? 1 : 0;
    content.has_reversing_letters |= letter == 'S' || letter == 'W';
    if (read_geometry(cell, geometry)) {
      ++geometries;
      content.has_bare_pairs |= geometry.is_bare();
      content.has_vertex_heights |= !geometry.vertices.empty() && !geometry.vertices[0].height.empty();
    }
    const std::size_t mark = cell.find_last_of(".,'");
    decimal += mark != std::string_view::npos ? 1 : 0;
    fine += mark != std::string_view::npos && cell.size() - mark > 3 ? 1 : 0;
    // The parts of an angle may have their signs.
    const auto number = read_number(cell.substr(0, cell.find_last_not_of("'\"\xC2\xB0") + 1), style);
    if (!number) {
      const Coordinate angle = read_coordinate(cell, Unit::deg, style);
      lettered += angle.fault == nullptr && angle.axis != Axis::unknown ? 1 : 0;
      continue;
    }
    ++numbers;
    steps += above == *number - 1 ? 1 : 0;
    repeats += above == number ? 1 : 0;
    years += *number >= 1900 && *number <= 2100 ? 1 : 0;
    above = number;
    content.largest = std::max(content.largest, std::abs(*number));
    content.is_whole &= cell.find_first_of(".,") == std::string_view::npos;
    content.is_below_sixty &= *number >= 0 && *number < 60;
    content.has_negatives |= *number < 0;
  }
  const auto mostly = [&](std::size_t count) { return 2 * count > cells.size(); };
  content.has_numbers = mostly(numbers);
  content.is_whole &= content.has_numbers;
  content.is_below_sixty &= content.has_numbers;
  content.has_long_numbers = mostly(static_cast<std::size_t>(std::ranges::count_if(cells, is_long_number)));
  content.counts_rows = content.is_whole && numbers > 1 && 2 * steps >= numbers;
  content.is_constant = numbers > 1 && 2 * repeats >= numbers;
  content.has_years = content.is_whole && years == numbers;
  content.has_decimals = mostly(decimal);
  content.is_fine = mostly(fine);
  // O and N together are yes and no.
  if (mostly(meridional + zonal) && std::min(meridional, zonal) * 10 < cells.size())
    content.letters = meridional > zonal ? Axis::latitude : Axis::longitude;
  content.has_lettered_angles = mostly(lettered);
  content.has_geometries = mostly(geometries);
  return content;
}

}  // namespace

Sample::Sample(std::string_view text, Dialect guess, std::size_t first_line) : dialect{guess} {
  Records records{text, dialect};
  std::size_t next_line = first_line;
  while (const auto record = records.next()) {
    const std::size_t line = std::exchange(next_line, next_line + record->lines);
    if (is_empty_record(record->text, dialect)) continue;
    Row& row =
        rows.emplace_back(Row{*record, line, is_comment(record->text) && !may_be_a_name(record->text)});
    split_cells(record->text, dialect, row.cells, max_columns);
  }
  std::map<std::size_t, std::size_t> counts;
  for (const Row* row : probes()) {
    if (const std::size_t count = ++counts[row->cells.size()]; count >= counts[usual_width])
      usual_width = row->cells.size();
    width = std::max(width, row->cells.size());
  }
  // "# id x y" names three columns.
  for (Row& row : rows) {
    if (row.comment && !dialect.delimited() && row.cell(0).size() <= 2 && row.cells.size() == usual_width + 1)
      row.cells.erase(row.cells.begin());
  }
  style = style_in({});

  // Titles and headers have no part in what a column holds.
  std::vector<std::vector<std::string_view>> columns(width);
  GeometryCell geometry;
  for (const Row& row : rows) {
    const auto is_value = [&](const Cell& cell) {
      return !cell.text.empty() &&
             (is_digit(cell.text[0]) || cell.text[0] == '-' || read_geometry(cell.text, geometry));
    };
    if (row.comment || (!dialect.delimited() && row.cells.size() != usual_width) ||
        std::ranges::none_of(row.cells, is_value))
      continue;
    for (std::size_t i = 0; i < std::min(width, row.cells.size()); ++i) {
      const std::string_view cell = row.cells[i].text;
      // Past the first cells, only a sign or a letter could change the verdict.
      const bool is_telling =
          columns[i].size() < max_probes || cell.starts_with('-') || hemisphere_in(cell) != 0;
      if (!cell.empty() && is_telling && (hemisphere_in(cell) != 0 || !is_blank_value(cell)))
        columns[i].push_back(cell);
    }
  }
  for (const auto& cells : columns) contents_.push_back(content_of(cells, style));
}

const Content& Sample::content(std::size_t column) const {
  static constexpr Content none;
  return column < contents_.size() ? contents_[column] : none;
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
  GeometryCell geometry;
  const auto is_labelled = [&](const std::string& line) {
    geometry.vertices.clear();
    return read_labelled_points(line, geometry);
  };
  if (!separator && text.find_first_of("=:") != npos && std::ranges::any_of(split(text, "\r\n"), is_labelled))
    dialects.insert(dialects.begin(), {Dialect::none});
  return dialects;
}

}  // namespace proj_ign::points
