#include "transform/rows.h"

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "grid/findings.h"

namespace proj_ign {
namespace {

/// Leaves out the no-data marks of elevation models (-9999, 99999).
constexpr double lowest_height = -9000;
constexpr double highest_height = 50'000;

std::string fault_in(const std::string& column, std::string_view cell, std::string_view fault) {
  return cell.empty() ? cat(column, " is empty or missing") : cat(column, ": ", excerpt(cell), ' ', fault);
}

std::string_view text_of(const std::vector<Cell>& cells, std::optional<std::size_t> column) {
  return column && *column < cells.size() ? cells[*column].text : std::string_view{};
}

CellSpan span_in(std::string_view block, const Cell& cell) {
  const auto begin = static_cast<std::uint32_t>(cell.text.data() - block.data());
  return {begin, static_cast<std::uint32_t>(begin + cell.text.size()), cell.quoted};
}

}  // namespace

RowReader::RowReader(const Layout& layout, HeightUse heights, std::optional<double> epoch)
    : layout_{layout},
      heights_{heights},
      epoch_{epoch},
      columns_{layout.x, layout.y, layout.z, layout.epoch} {
  for (std::size_t part = 0; part < columns_.size(); ++part) {
    if (const auto column = columns_[part]) {
      parts_.resize(std::max(parts_.size(), *column + 1));
      parts_[*column] = static_cast<Part>(part);
    }
  }
  const auto scale = scale_of(layout.unit);
  if (scale && layout.dialect.spacing == Spacing::nothing &&
      layout.style.decimal != layout.dialect.separator) {
    scales_ = {*scale, *scale, scale_of(layout.height_unit).value_or(1), 1};
  }
}

/// 2428456,78 between commas leaves a good northing, 78 cm off.
bool RowReader::has_split_decimals(std::string_view record) const {
  std::vector<Cell> cells;
  split_cells(record, layout_.dialect, cells);
  while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
  if (cells.size() <= layout_.usual_width) return false;
  return std::any_of(columns_.begin(), columns_.end(), [&](const auto& column) {
    const auto whole = [](std::string_view text) {
      return !text.empty() && text.find_first_not_of("-0123456789") == std::string_view::npos;
    };
    return column && whole(text_of(cells, column)) && whole(text_of(cells, *column + 1));
  });
}

std::string RowReader::read_height(std::string_view cell, double& height) const {
  if (cell.empty() && heights_ != HeightUse::required) return {};
  const Coordinate z = read_coordinate(cell, layout_.height_unit, layout_.style);
  if (heights_ == HeightUse::copied) {
    if (z.fault == nullptr && is_plausible_height(z.value)) height = z.value;
    return {};
  }
  if (z.fault != nullptr) return fault_in(layout_.column_names[2], cell, z.fault);
  if (layout_.geometry != Geometry::geocentric && (z.value < lowest_height || z.value > highest_height)) {
    return fault_in(layout_.column_names[2], cell,
                    cat("is not a height from ", lowest_height, " to ", highest_height, " m"));
  }
  height = z.value;
  return {};
}

/// Returns the cause if the row cannot be read.
std::string RowReader::read_cells(std::string_view record, const std::vector<Cell>& cells,
                                  Values& values) const {
  auto& [x, y, z, epoch] = values;
  for (const std::size_t part : {0, 1}) {
    const std::string_view cell = text_of(cells, columns_[part]);
    const Coordinate read = read_coordinate(cell, layout_.unit, layout_.style);
    if (read.fault != nullptr) return fault_in(layout_.column_names[part], cell, read.fault);
    if (read.axis == (part == 0 ? Axis::latitude : Axis::longitude)) {
      return fault_in(layout_.column_names[part], cell,
                      part == 0 ? "is not a longitude" : "is not a latitude");
    }
    (part == 0 ? x : y) = read.value;
  }
  if (layout_.dialect.separator == ',' && cells.size() > layout_.usual_width && has_split_decimals(record)) {
    return cat("more than ", layout_.usual_width, " cells: does a decimal comma lack its quotes?");
  }
  if (const auto cell = text_of(cells, layout_.epoch); layout_.epoch && !(cell.empty() && epoch_)) {
    epoch = read_number(cell, layout_.style).value_or(NAN);
    if (!is_epoch(epoch)) {
      return fault_in(layout_.column_names.back(), cell,
                      "is not an epoch: a decimal year between 1900 and 2100");
    }
  }
  return layout_.z ? read_height(text_of(cells, layout_.z), z) : "";
}

/// False for a comment or an empty row.
bool RowReader::read_any(std::string_view block, PointRow& row, Values& values, Rows& rows,
                         std::vector<Cell>& cells) const {
  const std::string_view record = block.substr(row.begin, row.end - row.begin);
  if (is_empty_record(record, layout_.dialect)) return false;
  split_cells(record, layout_.dialect, cells, std::max(parts_.size(), layout_.usual_width + 1));
  if (is_comment(record)) {
    if (!may_be_a_name(record) || parts_[0]) return false;
    const auto is_coordinate = [&](std::size_t column) {
      return read_coordinate(text_of(cells, column), layout_.unit, layout_.style).fault == nullptr;
    };
    // A * is the usual mark of a comment, so it takes more to make it a name.
    const int needed = record.find('*') < record.find('#') ? 2 : 1;
    const int coordinates = (is_coordinate(layout_.x) ? 1 : 0) + (is_coordinate(layout_.y) ? 1 : 0);
    if (coordinates < needed) return false;
  }
  for (std::size_t part = 0; part < columns_.size(); ++part) {
    const std::size_t column = columns_[part].value_or(SIZE_MAX);
    row.cells[part] = column < cells.size() ? span_in(block, cells[column]) : CellSpan{};
  }
  values = {0, 0, 0, epoch_.value_or(NAN)};
  if (std::string fault = read_cells(record, cells, values); !fault.empty()) {
    rows.unread.push_back({rows.rows.size() - 1, std::move(fault)});
    values.fill(NAN);
  }
  return true;
}

/// The usual row, of bare numbers and without quotes, in one pass. At the first doubt it leaves the row to
/// read_any(), which would give the same result in three times as long.
inline bool RowReader::read_plain(std::string_view block, PointRow& row, Values& values) const {
  if (!scales_) return false;
  const char separator = layout_.dialect.separator;
  const char other_separator = layout_.dialect.delimited() ? separator : '\t';
  const char* at = block.data() + row.begin;
  const char* const end = block.data() + row.end;
  const auto ends_cell = [&](const char* place) {
    return place == end || *place == separator || *place == other_separator;
  };
  for (const auto& part : parts_) {
    while (at < end && (*at == ' ' || (*at == '\t' && separator == ' '))) ++at;
    if (at == end) return false;
    const char* const start = at;
    if (part) {
      const auto index = static_cast<std::size_t>(*part);
      double value = 0;
      at = read_short_number(start, block.data() + block.size(), layout_.style.decimal, value);
      if (at == nullptr || !ends_cell(at)) {
        at = read_leading_number(start, end, layout_.style.decimal, values[index]);
        if (at == nullptr || !ends_cell(at)) return false;
        value = values[index];
      }
      values[index] = value * (*scales_)[index];
      row.cells[index] = span_in(block, {{start, at}});
    } else {
      if (*at == '"' || *at == '*' || *at == '#' || *at == '/' || *at == '\t') return false;
      while (!ends_cell(at)) ++at;
    }
    if (at < end) ++at;
  }
  const auto& [x, y, z, epoch] = values;
  const bool extra_cells =
      separator == ',' && at < end &&
      parts_.size() + static_cast<std::size_t>(std::count(at, end, ',')) >= layout_.usual_width;
  return !extra_cells && std::isfinite(x + y + z) &&
         (layout_.geometry == Geometry::geocentric || is_plausible_height(z)) &&
         (!layout_.epoch || is_epoch(epoch));
}

void RowReader::read(std::string_view block, Rows& rows, PointBlock& points) const {
  rows.rows.clear();
  rows.unread.clear();
  rows.lines = 0;
  for (auto* values : {&points.x, &points.y, &points.z, &points.epoch}) values->clear();

  std::vector<Cell> cells;
  Records records{block, layout_.dialect};
  while (const auto record = records.next()) {
    rows.too_long = record->text.size() > max_record_bytes;
    if (rows.too_long) return;
    const CellSpan whole = span_in(block, {record->text});
    PointRow& row = rows.rows.emplace_back();
    row.begin = whole.begin;
    row.end = whole.end;
    row.line = static_cast<std::uint32_t>(rows.lines);
    rows.lines += record->lines;
    Values values{0, 0, 0, epoch_.value_or(NAN)};
    if (!read_plain(block, row, values) && !read_any(block, row, values, rows, cells)) {
      rows.rows.pop_back();
      continue;
    }
    points.x.push_back(values[0]);
    points.y.push_back(values[1]);
    points.z.push_back(values[2]);
    if (epoch_ || layout_.epoch) points.epoch.push_back(values[3]);
  }
}

}  // namespace proj_ign
