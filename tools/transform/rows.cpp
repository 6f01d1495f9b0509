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

}  // namespace

struct RowReader::Values {
  double x = NAN;
  double y = NAN;
  double z = 0;
  double epoch = NAN;
  /// At least one of x and y could be read.
  bool like_a_point = false;
};

RowReader::RowReader(const Layout& layout, HeightUse heights, std::optional<double> epoch)
    : layout_{layout},
      heights_{heights},
      epoch_{epoch},
      columns_{layout.x, layout.y, layout.z, layout.epoch} {
  for (const auto& column : columns_) width_ = std::max(width_, column.value_or(0) + 1);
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

std::string RowReader::read_height(std::string_view cell, Values& values) const {
  if (cell.empty() && heights_ != HeightUse::required) return {};
  const Coordinate z = read_coordinate(cell, layout_.height_unit, layout_.style);
  if (heights_ == HeightUse::copied) {
    if (z.fault == nullptr && is_plausible_height(z.value)) values.z = z.value;
    return {};
  }
  if (z.fault != nullptr) return fault_in(layout_.column_names[2], cell, z.fault);
  if (layout_.geometry != Geometry::geocentric && (z.value < lowest_height || z.value > highest_height)) {
    return fault_in(layout_.column_names[2], cell,
                    cat("is not a height from ", lowest_height, " to ", highest_height, " m"));
  }
  values.z = z.value;
  return {};
}

std::string RowReader::read_cells(std::string_view record, std::vector<Cell>& cells, Values& values) const {
  split_cells(record, layout_.dialect, cells,
              layout_.dialect.separator == ',' ? std::max(width_, layout_.usual_width + 1) : width_);
  const std::string_view x_cell = text_of(cells, layout_.x);
  const std::string_view y_cell = text_of(cells, layout_.y);
  const Coordinate x = read_coordinate(x_cell, layout_.unit, layout_.style);
  const Coordinate y = read_coordinate(y_cell, layout_.unit, layout_.style);
  values.like_a_point = x.fault == nullptr || y.fault == nullptr;
  if (x.fault != nullptr) return fault_in(layout_.column_names[0], x_cell, x.fault);
  if (y.fault != nullptr) return fault_in(layout_.column_names[1], y_cell, y.fault);
  if (x.axis == Axis::latitude) return fault_in(layout_.column_names[0], x_cell, "is not a longitude");
  if (y.axis == Axis::longitude) return fault_in(layout_.column_names[1], y_cell, "is not a latitude");
  if (layout_.dialect.separator == ',' && cells.size() > layout_.usual_width && has_split_decimals(record)) {
    return cat("more than ", layout_.usual_width, " cells: does a decimal comma lack its quotes?");
  }
  if (layout_.z) {
    if (std::string fault = read_height(text_of(cells, layout_.z), values); !fault.empty()) return fault;
  }
  values.epoch = epoch_.value_or(NAN);
  if (const auto cell = text_of(cells, layout_.epoch); layout_.epoch && !(cell.empty() && epoch_)) {
    values.epoch = read_number(cell, layout_.style).value_or(NAN);
    if (!is_epoch(values.epoch)) {
      return fault_in(layout_.column_names.back(), cell,
                      "is not an epoch: a decimal year between 1900 and 2100");
    }
  }
  values.x = x.value;
  values.y = y.value;
  return {};
}

void RowReader::read(std::string_view block, Rows& rows, PointBlock& points) const {
  rows.rows.clear();
  rows.unread.clear();
  rows.lines = 0;
  for (auto* values : {&points.x, &points.y, &points.z, &points.epoch}) values->clear();
  const auto offset = [&](const char* at) { return static_cast<std::uint32_t>(at - block.data()); };

  std::vector<Cell> cells;
  Records records{block, layout_.dialect};
  while (const auto record = records.next()) {
    const std::string_view text = record->text;
    rows.too_long = text.size() > max_record_bytes;
    if (rows.too_long) return;
    const auto line = static_cast<std::uint32_t>(rows.lines);
    rows.lines += record->lines;
    const bool comment = is_comment(text);
    if (comment ? !may_be_named_with_hash(text) || std::min(layout_.x, layout_.y) == 0
                : is_empty_record(text, layout_.dialect))
      continue;

    Values values;
    std::string fault = read_cells(text, cells, values);
    if (comment && !values.like_a_point) continue;
    if (!fault.empty()) rows.unread.push_back({rows.rows.size(), std::move(fault)});
    PointRow& row =
        rows.rows.emplace_back(PointRow{offset(text.data()), offset(text.data() + text.size()), line});
    for (std::size_t part = 0; part < columns_.size(); ++part) {
      if (columns_[part].value_or(SIZE_MAX) >= cells.size()) continue;
      const Cell& cell = cells[*columns_[part]];
      row.cells[part] = {offset(cell.text.data()), offset(cell.text.data() + cell.text.size()), cell.quoted};
    }
    points.x.push_back(values.x);
    points.y.push_back(values.y);
    points.z.push_back(values.z);
    if (epoch_ || layout_.epoch) points.epoch.push_back(values.epoch);
  }
}

}  // namespace proj_ign
