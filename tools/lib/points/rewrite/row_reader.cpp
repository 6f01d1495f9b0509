#include "points/rewrite/row_reader.h"
#include "points/layout/loose_positions.h"
#include "points/layout/statements.h"

#include <algorithm>
#include <cmath>

#include "base/wording.h"

namespace proj_ign::points {
namespace {

constexpr double lowest_height = -9000;
constexpr double highest_height = 50'000;

CellSpan span_in(std::string_view block, std::string_view part) {
  const auto begin = static_cast<std::uint32_t>(part.data() - block.data());
  return {begin, static_cast<std::uint32_t>(begin + part.size())};
}

}  // namespace

struct RowReader::Scratch {
  Rows& rows;
  route::PointBlock& points;
  bool has_epochs;
  std::vector<Cell> cells;
  GeometryCell geometry;

  void add(const Values& values) {
    points.x.push_back(values[0]);
    points.y.push_back(values[1]);
    points.z.push_back(values[2]);
    if (has_epochs) points.epoch.push_back(values[3]);
  }
  void keep_points(std::size_t count) {
    for (auto* values : {&points.x, &points.y, &points.z, &points.epoch})
      values->resize(std::min(count, values->size()));
  }
};

bool is_absent(std::span<const Cell> cells, const Reading& reading) {
  if (!is_blank_value(cell_at(cells, reading.x.column))) return false;
  return std::ranges::all_of(reading.columns(),
                             [&](std::size_t column) { return is_blank_value(cell_at(cells, column)); });
}

bool lacks_height(std::string_view cell, Unit unit, NumberStyle style) {
  constexpr std::array markers{-9999.0,  9999.0,   -99999.0, 99999.0, -999999.0,
                               999999.0, -32767.0, -32768.0, 32767.0, 65535.0};
  const auto number = read_number(cell, style);
  if (!number) return is_blank_value(cell);
  const double metres = *number * scale_of(unit).value_or(1);
  return std::abs(*number) > 1e30 || (is_plausible_height(*number) && !is_height(*number)) ||
         (std::ranges::count(markers, std::trunc(*number)) > 0 &&
          (*number < 0 || !is_plausible_height(metres)));
}

Reading late_reading(const Layout& layout, const PointRow& row) {
  const Field field{row.late_column - 1U,
                    layout.geometry == Geometry::geographic ? row.system->unit : Unit::m};
  return {field, field};
}

RowReader::RowReader(const Layout& layout, SystemOf system_of, PointTest fits, std::optional<double> epoch,
                     const Labels* labels)
    : layout_{layout},
      system_of_{std::move(system_of)},
      only_system_{layout.system ? nullptr : &system_of_("")},
      fits_{std::move(fits)},
      epoch_{epoch},
      labels_{labels} {
  const Reading& reading = layout.readings[0];
  const auto is_plain = [](const Field& field) {
    return field.is_one_cell() && !field.is_reversed && scale_of(field.unit);
  };
  if (layout.readings.size() > 1 || layout.system || !layout.labels.empty() || reading.is_in_one_cell() ||
      !is_plain(reading.x) || !is_plain(reading.y) || layout.dialect.spacing != Spacing::nothing)
    return;
  scales_ = {scale_of(reading.x.unit).value_or(1), scale_of(reading.y.unit).value_or(1),
             scale_of(reading.height_unit).value_or(1), 1};
  for (std::size_t part = 0; const auto column : {std::optional{reading.x.column},
                                                  std::optional{reading.y.column}, reading.z, layout.epoch}) {
    if (column) {
      parts_.resize(std::max(parts_.size(), *column + 1));
      parts_[*column] = part;
    }
    ++part;
  }
}

std::string RowReader::fault_in(std::size_t column, std::string_view cell, const char* fault) const {
  if (cell.starts_with('='))
    fault = translatable("{cell} is a formula whose value is not stored: open the workbook, and save it");
  return cat(layout_.name_of(column), ": ", tr(fault, {{"cell", excerpt(cell)}}));
}

/// 2428456,78 between commas leaves a good northing, 78 cm off.
bool RowReader::has_split_decimals(std::span<const Cell> cells) const {
  while (!cells.empty() && cells.back().text.empty()) cells = cells.first(cells.size() - 1);
  if (layout_.dialect.separator != ',' || cells.size() <= layout_.usual_width) return false;
  const auto is_whole = [&](std::size_t column) {
    return !cell_at(cells, column).empty() &&
           cell_at(cells, column).find_first_not_of("-0123456789") == std::string_view::npos;
  };
  const auto is_split = [&](std::optional<std::size_t> column) {
    return column && is_whole(*column) && is_whole(*column + 1);
  };
  return is_split(layout_.epoch) || std::ranges::any_of(layout_.readings, [&](const Reading& reading) {
           return is_split(reading.z) || std::ranges::any_of(reading.columns(), is_split);
         });
}

std::string RowReader::read_height(std::string_view cell, const Reading& reading, HeightUse use,
                                   double& height) const {
  if (cell.empty() && (use != HeightUse::required || !reading.z)) return {};
  const NumberStyle style = reading.z ? layout_.style : NumberStyle{cell.find(',') != npos ? ',' : '.'};
  if (use != HeightUse::required && lacks_height(cell, reading.height_unit, style)) return {};
  const Coordinate z = read_coordinate(cell, reading.height_unit, style);
  if (use == HeightUse::copied) {
    if (z.fault == nullptr && is_plausible_height(z.value)) height = z.value;
    return {};
  }
  const std::size_t column = reading.z.value_or(reading.x.column);
  if (z.fault != nullptr) return fault_in(column, cell, z.fault);
  if (layout_.geometry != Geometry::geocentric &&
      (z.value < lowest_height || z.value > highest_height || lacks_height(cell, reading.height_unit, style)))
    return fault_in(column, cell, translatable("{cell} is not a height from -9000 to 50000 m"));
  height = z.value;
  return {};
}

/// These return the cause if the row cannot be read.
std::string RowReader::read_one(Reading reading, const RowSystem& system, double epoch,
                                Scratch& scratch) const {
  if (is_angle(reading.x.unit) != is_angle(system.unit) || (layout_.system && system.unit == Unit::grad))
    reading.x.unit = reading.y.unit = system.unit;
  const std::span<const Cell> cells = scratch.cells;
  const std::string_view cell = cell_at(cells, reading.x.column);
  const auto add = [&](const Coordinate& x, const Coordinate& y, std::string_view height) {
    if (x.fault != nullptr) return fault_in(reading.x.column, cell, x.fault);
    if (y.fault != nullptr) return fault_in(reading.y.column, cell_at(cells, reading.y.column), y.fault);
    Values values{x.value, y.value, 0, epoch};
    std::string fault = read_height(height, reading, system.heights.use, values[2]);
    scratch.add(values);
    return fault;
  };
  if (!reading.is_in_one_cell()) {
    return add(read_field(cells, reading.x, Axis::longitude, layout_.style),
               read_field(cells, reading.y, Axis::latitude, layout_.style), cell_at(cells, reading.z));
  }
  GeometryCell& geometry = scratch.geometry;
  if (!read_geometry(cell, geometry))
    return fault_in(reading.x.column, cell,
                    cell.empty() ? translatable("it is empty or missing")
                                 : translatable("{cell} is not a point, WKT or GeoJSON"));
  if (!geometry.srid.empty() && geometry.code() != system.srid && geometry.code() != "0")
    return fault_in(reading.x.column, cell, translatable("{cell} has another SRID than the source system"));
  if (reading.z && geometry.vertices.size() > 1 && system.heights.use != HeightUse::copied)
    return fault_in(reading.x.column, cell,
                    translatable("{cell} has several points, and the row has one height"));
  for (const Vertex& vertex : geometry.vertices) {
    const auto [x, y] = read_vertex(vertex, reading, geometry);
    if (std::string fault =
            add(x, y, reading.z ? cat(cell_at(cells, reading.z)) : geometry.number_in(vertex.height));
        !fault.empty())
      return fault;
  }
  return {};
}

/// What the sample has not shown is checked on the way. A geometry is converted, as it would be in the
/// sample.
std::string RowReader::check_other_cells(PointRow& row, Scratch& scratch) const {
  const std::span<const Cell> cells = scratch.cells;
  const Reading& first = layout_.readings[0];
  const bool has_angles = layout_.geometry == Geometry::geographic;
  const auto number_in = [&](std::size_t column) {
    const std::string_view cell = cell_at(cells, column);
    const Coordinate number =
        is_long_number(cell) ? read_coordinate(cell, first.x.unit, layout_.style) : Coordinate{.value = NAN};
    return number.fault == nullptr ? number.value : NAN;
  };
  const auto is_second_point = [&](Vec3 point) {
    const auto own = read_point(cells, first, layout_.style);
    return fits_(point) && (!own || std::hypot(point.x - own->x, point.y - own->y) < (has_angles ? 1 : 1e5));
  };
  for (std::size_t column = 0;
       !layout_.examined.empty() && layout_.geometry != Geometry::geocentric && column < cells.size();
       ++column) {
    if (is_examined(column) || !is_long_number(cells[column].text)) continue;
    const double value = number_in(column);
    for (const std::size_t other : {column + 1, column - 1}) {
      const double beside = std::isnan(value) ? NAN : number_in(other);
      if (std::isnan(beside) || !(is_second_point({value, beside}) || is_second_point({beside, value})) ||
          layout_.is_read(other))
        continue;
      return tr(
          "{x} and {y} look like a second point, which the first rows do not have",
          {{"x", layout_.name_of(std::min(column, other))}, {"y", layout_.name_of(std::max(column, other))}});
    }
    GeometryCell& geometry = scratch.geometry;
    if (!std::isnan(value) || !read_geometry(cells[column].text, geometry) || geometry.vertices.empty())
      continue;
    PointRow with_it = row;
    with_it.late_column = static_cast<std::uint16_t>(column + 1);
    const auto [x, y] = read_vertex(geometry.vertices[0], late_reading(layout_, with_it), geometry);
    const Vec3 point{x.value, y.value};
    if (x.fault != nullptr || y.fault != nullptr ||
        !(geometry.is_bare() || (has_angles && geometry.form == GeometryCell::Form::labelled)
              ? is_second_point(point) || is_second_point({point.y, point.x})
              : fits_(point)))
      continue;
    const bool names_system =
        column < layout_.headings.size() && !read_heading(layout_.headings[column]).system.empty();
    if (geometry.is_bare() || names_system || row.late_column != 0 || column >= UINT16_MAX)
      return tr("{column} looks like a second point, which the first rows do not have",
                {{"column", layout_.name_of(column)}});
    row.late_column = with_it.late_column;
  }
  return {};
}

/// A point may be in other cells than its own, as after another separator.
std::string RowReader::check_lack_of_position(std::string_view record, std::span<const Cell> cells) const {
  const Reading& first = layout_.readings[0];
  const bool is_cut = cells.size() <= first.columns().back() || layout_.dialect.separator == Dialect::none;
  std::string others;
  for (std::size_t column = 0; column < cells.size(); ++column)
    others += cat(is_examined(column) && !is_cut ? "" : cells[column].text, ' ');
  if (has_loose_position(is_cut ? record : others, fits_, layout_.geometry))
    return tr("it has numbers that look like a point, but not in the columns of the other rows");
  const auto is_half_point = [&](const Cell& cell) {
    return is_long_number(cell.text) && read_number(cell.text, layout_.style);
  };
  if (is_cut && !layout_.dialect.delimited() && std::ranges::any_of(cells, is_half_point))
    return fault_in(first.x.column, "", translatable("it is empty or missing"));
  return {};
}

std::string RowReader::read_cells(std::string_view record, PointRow& row, Scratch& scratch) const {
  const std::span<const Cell> cells = scratch.cells;
  const RowSystem& system = *row.system;
  if (std::string fault = check_other_cells(row, scratch); !fault.empty()) return fault;
  const bool is_prose = layout_.dialect.separator == Dialect::none && record.find('=') == npos &&
                        !read_geometry(cells[0].text, scratch.geometry);
  row.has_no_position =
      row.late_column == 0 && (is_prose || std::ranges::all_of(layout_.readings, [&](const Reading& each) {
                                 return is_absent(cells, each);
                               }));
  for (const Reading& reading : layout_.readings) {
    if (reading.z && system.heights.use != HeightUse::copied && is_absent(cells, reading) &&
        !lacks_height(cell_at(cells, reading.z), reading.height_unit, layout_.style) &&
        read_number(cell_at(cells, reading.z), layout_.style))
      return fault_in(*reading.z, cell_at(cells, reading.z),
                      translatable("the height {cell} cannot be converted without a position"));
  }
  if (row.has_no_position) {
    const bool is_remark = labels_ != nullptr && is_about_system(record);
    const std::string fault = is_remark ? labels_->of_footer(record).fault : "";
    return fault.empty() ? check_lack_of_position(record, cells) : fault;
  }
  for (const std::size_t column :
       labels_ != nullptr ? std::span{layout_.labels} : std::span<const std::size_t>{}) {
    if (const auto verdict = labels_->of(column, cell_at(cells, column)); !verdict.fault.empty())
      return cat(layout_.name_of(column), ": ", verdict.fault);
  }
  if (!system.fault.empty()) return cat(layout_.name_of(layout_.system.value_or(0)), ": ", system.fault);
  double epoch = epoch_.value_or(NAN);
  if (const auto cell = cell_at(cells, layout_.epoch); layout_.epoch && !(cell.empty() && epoch_)) {
    epoch = read_number(cell, layout_.style).value_or(NAN);
    if (!is_epoch(epoch))
      return fault_in(*layout_.epoch, cell,
                      translatable("{cell} is not an epoch: a decimal year between 1900 and 2100"));
  }
  if (row.late_column != 0) {
    if (std::string fault = read_one(late_reading(layout_, row), system, epoch, scratch); !fault.empty())
      return fault;
  }
  for (const Reading& reading : layout_.readings) {
    if (is_absent(cells, reading)) continue;
    if (std::string fault = read_one(reading, system, epoch, scratch); !fault.empty()) return fault;
    row.repeats += reading.repeats_position ? 1 : 0;
  }
  if (!has_split_decimals(cells)) return {};
  return tr("there are more than {cells} cells: does a decimal comma lack its quotes?",
            {{"cells", layout_.usual_width}});
}

/// Fills `cells`. False for a comment or an empty row.
bool RowReader::has_points(std::string_view record, std::vector<Cell>& cells) const {
  if (is_empty_record(record, layout_.dialect)) return false;
  split_cells(record, layout_.dialect, cells);
  if (!is_comment(record)) return true;
  const Reading& reading = layout_.readings[0];
  if (!may_be_a_name(record) || reading.columns().front() == 0) return false;
  if (reading.is_in_one_cell()) return read_point(cells, reading, layout_.style).has_value();
  const auto count = [&](const Field& field) {
    return read_coordinate(cell_at(cells, field.column), field.unit, layout_.style).fault == nullptr ? 1 : 0;
  };
  // A * is the usual mark of a comment, so it takes more to make it a name.
  return count(reading.x) + count(reading.y) >= (record.find('*') < record.find('#') ? 2 : 1);
}

/// Two stray quotes, such as ditto or inch marks, make one cell of the rows between them.
bool RowReader::hides_points(const Record& record, Scratch& scratch) const {
  const Reading& reading = layout_.readings[0];
  split_cells(record.text, layout_.dialect, scratch.cells);
  const char* const own = cell_at(scratch.cells, reading.x.column).data();
  Records lines{record.text, {}};
  while (const auto line = lines.next()) {
    split_cells(line->text, layout_.dialect, scratch.cells);
    const auto point =
        read_point(scratch.cells, reading, layout_.style, layout_.geometry == Geometry::geocentric);
    const bool is_whole_row = scratch.cells.size() == layout_.usual_width;
    if (point && cell_at(scratch.cells, reading.x.column).data() != own && (is_whole_row || fits_(*point)))
      return true;
  }
  return false;
}

/// The usual row, of bare numbers, in one pass. At the first doubt it leaves the row to read_cells(), which
/// would give the same result in several times as long.
inline bool RowReader::read_plain(std::string_view block, PointRow& row, Values& values,
                                  std::size_t& other_bytes) const {
  const char separator = layout_.dialect.separator;
  const char other_separator = layout_.dialect.delimited() ? separator : '\t';
  const char decimal = layout_.style.decimal;
  const char* at = block.data() + row.begin;
  const char* const end = block.data() + row.end;
  const auto ends_cell = [&](const char* place) {
    return place == end || *place == separator || *place == other_separator;
  };
  for (const auto& part : parts_) {
    while (at < end && (*at == ' ' || (*at == '\t' && separator == ' '))) ++at;
    if (at == end) return false;
    const bool quoted = *at == '"';
    const char* const start = quoted ? ++at : at;
    if (part) {
      if (decimal == separator && !quoted) return false;
      const auto ends_number = [&](const char* place) {
        return place != nullptr && (quoted ? place < end && *place == '"' : ends_cell(place));
      };
      double value = 0;
      at = read_short_number(start, block.data() + block.size(), decimal, value);
      if (!ends_number(at)) {
        at = read_leading_number(start, end, decimal, values[*part]);
        if (!ends_number(at)) return false;
        value = values[*part];
      }
      values[*part] = value * scales_[*part];
      if (*part < row.cells.size()) row.cells[*part] = span_in(block, {start, at});
    } else if (quoted) {
      while (at < end && *at != '"') ++at;
    } else {
      if (*at == '*' || *at == '#' || *at == '/' || *at == '%' || *at == '\t') return false;
      while (!ends_cell(at)) ++at;
    }
    if (!part) other_bytes += static_cast<std::size_t>(at - start);
    if (quoted && (at == end || !ends_cell(++at))) return false;
    if (at < end) ++at;
  }
  other_bytes += static_cast<std::size_t>(end - at);
  const auto& [x, y, z, epoch] = values;
  const bool extra_cells =
      separator == ',' && at < end &&
      parts_.size() + static_cast<std::size_t>(std::count(at, end, ',')) >= layout_.usual_width;
  return !extra_cells && std::isfinite(x + y + z) &&
         (layout_.geometry == Geometry::geocentric ||
          (z >= 0 ? z < 9000 : is_height(z) && scales_[2] == 1)) &&
         (!layout_.epoch || is_epoch(epoch));
}

bool RowReader::may_hide_point(std::string_view record, const PointRow& plain, Scratch& scratch) const {
  constexpr std::ptrdiff_t least_digits = 7;
  std::ptrdiff_t digits = std::ranges::count_if(record, is_digit);
  for (const CellSpan& cell : plain.cells) {
    if (cell.end != 0)
      digits -=
          std::ranges::count_if(record.substr(cell.begin - plain.begin, cell.end - cell.begin), is_digit);
  }
  if (digits < least_digits) return false;
  split_cells(record, layout_.dialect, scratch.cells);
  PointRow row{.system = only_system_};
  return !check_other_cells(row, scratch).empty() || row.late_column != 0;
}

inline void RowReader::read_record(std::string_view block, std::string_view record, Scratch& scratch) const {
  Rows& rows = scratch.rows;
  const auto [begin, end] = span_in(block, record);
  PointRow& row = rows.rows.emplace_back();
  row.begin = begin;
  row.end = end;
  row.line = static_cast<std::uint32_t>(rows.lines);
  row.first_point = static_cast<std::uint32_t>(scratch.points.size());
  row.system = only_system_;
  Values values{0, 0, 0, epoch_.value_or(NAN)};
  constexpr std::size_t shortest_point = 10;
  std::size_t other_bytes = 0;
  row.is_plain =
      !parts_.empty() && read_plain(block, row, values, other_bytes) &&
      (other_bytes < shortest_point || layout_.examined.empty() || !may_hide_point(record, row, scratch));
  if (row.is_plain) return scratch.add(values);
  if (!has_points(record, scratch.cells)) return rows.rows.pop_back();
  if (only_system_ == nullptr) row.system = &system_of_(cell_at(scratch.cells, layout_.system));
  if (std::string fault = read_cells(record, row, scratch); !fault.empty()) {
    rows.unread.push_back({rows.rows.size() - 1, std::move(fault)});
    scratch.keep_points(row.first_point);
    scratch.add({NAN, NAN, NAN, NAN});
    row.has_no_position = false;
    row.repeats = 0;
  }
  row.points = static_cast<std::uint32_t>(scratch.points.size()) - row.first_point;
}

void RowReader::read(std::string_view block, Rows& rows, route::PointBlock& points) const {
  Scratch scratch{rows, points, epoch_ || layout_.epoch};
  rows.rows.clear();
  rows.unread.clear();
  rows.lines = 0;
  scratch.keep_points(0);

  Records records{block, layout_.dialect};
  while (const auto record = records.next()) {
    rows.too_long = record->text.size() > max_record_bytes;
    if (rows.too_long) return;
    if (record->lines == 1 || !hides_points(*record, scratch)) {
      read_record(block, record->text, scratch);
      rows.lines += record->lines;
      continue;
    }
    for (Records lines{record->text, {}}; const auto line = lines.next(); ++rows.lines)
      read_record(block, line->text, scratch);
  }
}

}  // namespace proj_ign::points
