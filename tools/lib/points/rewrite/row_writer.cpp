#include "points/rewrite/row_writer.h"

#include <algorithm>
#include <array>

#include "base/encoding.h"
#include "points/layout/statements.h"

namespace proj_ign::points {
namespace {

constexpr int convergence_decimals = 7;
constexpr int alteration_decimals = 2;
constexpr int epoch_decimals = 4;

std::string fixed_text(double value, int decimals, char decimal_mark) {
  std::array<char, max_number_length> text{};
  return {text.data(), write_fixed(text.data(), value, decimals, decimal_mark)};
}

bool inserts_z(const Reading& reading, const OutputStyle& style) {
  return style.geometry == Geometry::geocentric && !reading.z;
}

}  // namespace

bool reorders(const Layout& layout, const Reading& reading, const OutputStyle& style) {
  const bool is_nameless = layout.by_position && layout.header.empty() && reading.x.column > reading.y.column;
  return layout.geometry == Geometry::geographic && style.geometry != Geometry::geographic &&
         (is_nameless || reading.is_misnamed || reading.has_y_first);
}

Unit height_unit_of(const Layout& layout, const Reading& reading, const OutputStyle& style) {
  return style.geometry == Geometry::geocentric    ? style.unit
         : layout.geometry == Geometry::geocentric ? Unit::m
                                                   : reading.height_unit;
}

/// Copies the input up to a place, then takes what replaces the next part of it.
class RowWriter::Output {
 public:
  Output(std::string_view input, std::string& buffer) : input_{input}, buffer_{buffer}, end{buffer.data()} {}

  /// Makes room for the input up to `offset`, and `more`.
  void reserve(std::size_t offset, std::size_t more) {
    const auto used = static_cast<std::size_t>(end - buffer_.data());
    const std::size_t needed = used + (offset - copied_) + more;
    if (needed <= buffer_.size()) [[likely]]
      return;
    buffer_.resize(2 * needed);
    end = buffer_.data() + used;
  }

  void copy_to(std::size_t offset) {
    // Mostly a separator, a line feed or quotes around one, for which a call costs more than the copy.
    if (offset - copied_ <= 3) {
      while (copied_ < offset) *end++ = input_[copied_++];
    } else {
      append(input_.substr(copied_, offset - copied_));
    }
    copied_ = offset;
  }
  void skip_to(std::size_t offset) { copied_ = offset; }
  void append(std::string_view text) { end = std::copy(text.begin(), text.end(), end); }

 private:
  std::string_view input_;
  std::string& buffer_;
  std::size_t copied_ = 0;

 public:
  char* end;
};

RowWriter::RowWriter(const Layout& layout, const OutputStyle& style, const Labels* labels)
    : layout_{layout},
      style_{style},
      labels_{labels},
      width_{std::max(layout.usual_width, layout.headings.size())} {
  const Reading& reading = layout.readings[0];
  const Unit height_unit = height_unit_of(layout, reading, style);
  if (style.appends || style.with_precision || style.with_factors || (layout.epoch && style.epoch) ||
      inserts_z(reading, style) || (style.unit != Unit::m && style.unit != Unit::deg) ||
      height_unit != Unit::m)
    return;
  const int decimals = decimals_for(style.unit, style.resolution);
  const bool swaps = reorders(layout, reading, style);
  plain_edits_ = {{0, swaps ? 1U : 0U, decimals}, {1, swaps ? 0U : 1U, decimals}};
  if (reading.z && style.heights.use != HeightUse::copied)
    plain_edits_.push_back({2, 2, decimals_for(height_unit, style.resolution)});
  const std::array columns{reading.x.column, reading.y.column, reading.z.value_or(0)};
  std::ranges::sort(plain_edits_, {}, [&](const PlainEdit& edit) { return columns.at(edit.cell); });
}

inline void RowWriter::write_plain(Output& out, const PointRow& row, const route::PointBlock& points) const {
  const std::array values{points.x[row.first_point], points.y[row.first_point], points.z[row.first_point]};
  out.reserve(row.end, values.size() * max_number_length);
  for (const PlainEdit& edit : plain_edits_) {
    out.copy_to(row.cells[edit.cell].begin);
    out.end = write_fixed(out.end, values[edit.value], edit.decimals, layout_.style.decimal);
    out.skip_to(row.cells[edit.cell].end);
  }
}

std::string RowWriter::text_of(double value, Unit unit, Axis axis, char decimal_mark) const {
  std::array<char, max_number_length> text{};
  const CoordinateFormat format{unit, decimals_for(unit, style_.resolution), decimal_mark,
                                style_.windows1252 ? "\xB0" : "°"};
  return {text.data(), write_coordinate(text.data(), value, axis, format)};
}

void RowWriter::put(RowEdits& edits, std::size_t column, std::string_view value) const {
  if (style_.appends) return edits.append(value, width_);
  edits.replace(column, value);
}

/// A marker stays.
void RowWriter::edit_height(RowEdits& edits, const Reading& reading, HeightUse heights,
                            std::optional<double> z) const {
  if (!reading.z || style_.heights.use == HeightUse::copied) return;
  const Cell old = *reading.z < edits.cells().size() ? edits.cells()[*reading.z] : Cell{};
  if (z && heights != HeightUse::copied &&
      (layout_.geometry == Geometry::geocentric ||
       !lacks_height(old.text, reading.height_unit, layout_.style))) {
    put(edits, *reading.z,
        text_of(*z, height_unit_of(layout_, reading, style_), Axis::unknown, layout_.style.decimal));
  } else if (style_.appends) {
    edits.append(value_of(old), width_);
  }
}

void RowWriter::edit_pair(RowEdits& edits, const Reading& reading, HeightUse heights, Vec3 point) const {
  const char mark = layout_.style.decimal;
  const bool swaps = !style_.appends && reorders(layout_, reading, style_);
  put(edits, (swaps ? reading.y : reading.x).column, text_of(point.x, style_.unit, Axis::longitude, mark));
  put(edits, (swaps ? reading.x : reading.y).column, text_of(point.y, style_.unit, Axis::latitude, mark));
  if (!inserts_z(reading, style_)) return edit_height(edits, reading, heights, point.z);
  const std::string z = text_of(point.z, height_unit_of(layout_, reading, style_), Axis::unknown, mark);
  style_.appends ? edits.append(z, width_) : edits.insert_after(reading.columns().back(), z, width_);
}

void RowWriter::edit_geometry(RowEdits& edits, const Reading& reading, HeightUse heights,
                              const route::PointBlock& points, std::size_t& index) const {
  const Cell cell = edits.cells()[reading.x.column];
  GeometryCell geometry;
  read_geometry(cell.text, geometry);
  const bool is_binary = geometry.form == GeometryCell::Form::binary;
  std::vector<std::pair<std::string_view, std::string>> changes;
  if (!geometry.srid.empty()) {
    const std::string srid = style_.srid.empty() ? "0" : style_.srid;
    changes.emplace_back(
        geometry.srid, is_binary ? geometry.binary_code(static_cast<std::uint32_t>(std::stoul(srid))) : srid);
  }
  const bool y_first = geometry.is_bare() && reading.has_y_first && !reorders(layout_, reading, style_);
  // The other forms hold plain numbers.
  const Unit unit =
      geometry.is_bare() || (scale_of(style_.unit) && style_.unit != Unit::dms && style_.unit != Unit::dm)
          ? style_.unit
          : Unit::deg;
  std::optional<double> z;
  for (const Vertex& vertex : geometry.vertices) {
    const char mark = vertex.first.find(',') == npos && vertex.second.find(',') == npos ? '.' : ',';
    const auto written = [&](double value, Unit its_unit, Axis axis) {
      return is_binary ? geometry.binary(value / scale_of(its_unit).value_or(1))
                       : text_of(value, its_unit, axis, mark);
    };
    changes.emplace_back(y_first ? vertex.second : vertex.first,
                         written(points.x[index], unit, Axis::longitude));
    changes.emplace_back(y_first ? vertex.first : vertex.second,
                         written(points.y[index], unit, Axis::latitude));
    z = points.z[index++];
    if (!reading.z && heights != HeightUse::copied &&
        !lacks_height(geometry.number_in(vertex.height), reading.height_unit, {mark}))
      changes.emplace_back(vertex.height, written(*z, reading.height_unit, Axis::unknown));
    const bool has_angles = style_.geometry == Geometry::geographic;
    if (vertex.first_label.empty() || style_.geometry == layout_.geometry || lower(vertex.first_label) == "x")
      continue;
    changes.emplace_back(vertex.first_label, has_angles ? "lon" : "X");
    changes.emplace_back(vertex.second_label, has_angles ? "lat" : "Y");
  }
  std::ranges::sort(changes, {}, [](const auto& change) { return change.first.data(); });
  std::string text;
  const char* copied = cell.text.data();
  for (const auto& [part, value] : changes) {
    text.append(copied, part.data());
    for (const char letter : value) text.append(letter == '"' && cell.quoted ? 2 : 1, letter);
    copied = part.data() + part.size();
  }
  text.append(copied, cell.text.data() + cell.text.size());
  style_.appends ? edits.append(value_of({text, cell.quoted}), width_)
                 : edits.replace_raw(reading.x.column, text);
  edit_height(edits, reading, heights, z);
}

/// The row keeps as many cells as the others.
void RowWriter::leave_out(RowEdits& edits, const Reading& reading) const {
  if (!layout_.dialect.delimited()) return;
  if (!style_.appends)
    return inserts_z(reading, style_) ? edits.insert_after(reading.columns().back(), "", width_) : void();
  const bool has_z = inserts_z(reading, style_) || (reading.z && style_.heights.use != HeightUse::copied);
  for (int i = (reading.repeats_position   ? 0
                : reading.is_in_one_cell() ? 1
                                           : 2) +
               (has_z ? 1 : 0);
       i > 0; --i)
    edits.append("", width_);
}

void RowWriter::add_details(RowEdits& edits, const route::PointDetails* details) const {
  if (details == nullptr && !layout_.dialect.delimited()) return;
  const auto number = [&](double route::PointDetails::*value, int decimals) {
    return details != nullptr ? fixed_text(details->*value, decimals, layout_.style.decimal) : "";
  };
  if (style_.with_precision) {
    edits.append(details != nullptr ? details->precision : "", width_);
    edits.append(details != nullptr ? details->vertical_precision : "", width_);
  }
  if (style_.with_factors) {
    edits.append(number(&route::PointDetails::convergence, convergence_decimals), width_);
    edits.append(number(&route::PointDetails::alteration, alteration_decimals), width_);
  }
}

void RowWriter::edit_converted(RowEdits& edits, const PointRow& row, const route::PointBlock& points) const {
  std::size_t index = row.first_point;
  const HeightUse heights = row.system->heights.use;
  if (row.late_column != 0) {
    // No column was added for it.
    RowEdits unused = edits;
    edit_geometry(style_.appends ? unused : edits, late_reading(layout_, row), heights, points, index);
  }
  for (const Reading& reading : layout_.readings) {
    if (row.has_no_position || is_absent(edits.cells(), reading)) {
      leave_out(edits, reading);
    } else if (reading.repeats_position) {
      edit_height(edits, reading, heights, points.z[index++]);
    } else if (reading.is_in_one_cell()) {
      edit_geometry(edits, reading, heights, points, index);
    } else {
      edit_pair(edits, reading, heights, {points.x[index], points.y[index], points.z[index]});
      ++index;
    }
    for (const std::size_t column : reading.columns()) {
      if (!style_.appends && column != reading.x.column && column != reading.y.column) edits.remove(column);
    }
  }
  if (layout_.epoch && style_.epoch && (style_.appends || !cell_at(edits.cells(), layout_.epoch).empty()))
    put(edits, *layout_.epoch, fixed_text(*style_.epoch, epoch_decimals, layout_.style.decimal));
  for (const std::size_t column :
       labels_ != nullptr && !style_.appends ? std::span{layout_.labels} : std::span<const std::size_t>{}) {
    if (const auto text = labels_->of(column, cell_at(edits.cells(), column)).text)
      edits.replace_raw(column, *text);
  }

  if (layout_.system && !style_.appends && !row.has_no_position) {
    const std::string_view old = cell_at(edits.cells(), layout_.system);
    edits.replace(*layout_.system, !style_.srid.empty() && std::ranges::all_of(old, is_digit)
                                       ? style_.srid
                                       : style_.system_code);
  }
  add_details(edits, row.points > 0 && !points.details.empty() ? &points.details[row.first_point] : nullptr);
}

void RowWriter::edit_footer(RowEdits& edits) const {
  for (std::size_t column = 0; labels_ != nullptr && !style_.appends && column < edits.cells().size();
       ++column) {
    if (const auto text = labels_->of_footer(edits.cells()[column].text).text;
        text && !layout_.is_read(column))
      edits.replace_raw(column, *text);
  }
}

void RowWriter::edit_refused(RowEdits& edits, const PointRow& row) const {
  const auto mark = [&](const std::vector<std::size_t>& columns) {
    std::string text;
    for (const std::size_t column : columns) {
      const std::string_view cell = cell_at(edits.cells(), column);
      text += cat(text.empty() || cell.empty() ? "" : " ", cell);
      // The parts of an angle come together, since the other rows lose those columns.
      if (column != columns[0]) edits.remove(column);
    }
    // Between spaces, the whole line has a mark.
    const bool has_mark = columns[0] == 0 && !layout_.dialect.delimited() && !edits.cells()[0].quoted;
    if (text.empty() || (has_mark && columns.size() == 1)) return;
    columns.size() == 1 ? edits.replace_raw(columns[0], '*' + text) : edits.replace(columns[0], '*' + text);
  };
  for (const Reading& reading : layout_.readings) {
    leave_out(edits, reading);
    if (style_.appends) continue;
    mark(reading.x.columns());
    mark(reading.y.columns());
    if (reading.z && row.system->heights.use != HeightUse::copied) mark({*reading.z});
  }
  if (style_.appends && layout_.epoch && style_.epoch && layout_.dialect.delimited())
    edits.append("", width_);
  add_details(edits, nullptr);
}

void RowWriter::describe_columns(Passage& passage) const {
  std::size_t written = 0;
  for (std::size_t column = 0; column < width_; ++column) {
    const auto own = std::ranges::find_if(layout_.readings, [&](const Reading& each) {
      return each.z == column || std::ranges::count(each.columns(), column) > 0;
    });
    if (own == layout_.readings.end()) {
      ++written;
      continue;
    }
    if (style_.appends || column == own->x.column || column == own->y.column || column == own->z)
      passage.written_columns.push_back(written++);
    if (!style_.appends && inserts_z(*own, style_) && column == own->columns().back())
      passage.written_columns.push_back(written++);
  }
  if (style_.appends || style_.with_factors) passage.first_added_column = written;
}

std::vector<ListedPoint> RowWriter::list(std::string_view block, const PointRow& row,
                                         const route::PointBlock& points) const {
  std::vector<Cell> cells;
  split_cells(block.substr(row.begin, row.end - row.begin), layout_.dialect, cells);
  std::vector<Reading> readings = layout_.readings;
  if (row.late_column != 0) readings.insert(readings.begin(), late_reading(layout_, row));
  std::vector<ListedPoint> listed;
  const auto add = [&](const Reading& reading, std::array<std::string, 3> before, std::string_view name) {
    const std::size_t index = row.first_point + listed.size();
    const char mark = before[0].find(',') != npos ? ',' : layout_.style.decimal;
    const std::size_t column = reading.repeats_position ? reading.z.value_or(0) : reading.x.column;
    const bool is_further = &reading != readings.data() && column < layout_.headings.size();
    const bool has_new_z =
        inserts_z(reading, style_) ||
        (row.system->heights.use != HeightUse::copied &&
         (layout_.geometry == Geometry::geocentric || !lacks_height(before[2], reading.height_unit, {mark})));
    ListedPoint point{
        row.line,
        cat(as_utf8(name), is_further ? cat(" (", layout_.headings[column], ')') : ""),
        before,
        {text_of(points.x[index], style_.unit, Axis::longitude, mark),
         text_of(points.y[index], style_.unit, Axis::latitude, mark),
         has_new_z ? text_of(points.z[index], height_unit_of(layout_, reading, style_), Axis::unknown, mark)
                   : before[2]},
        points.details.empty() ? route::PointDetails{} : points.details[index]};
    for (std::size_t axis = 0; axis < 2 && reading.repeats_position; ++axis)
      point.before.at(axis) = point.after.at(axis) = "";
    listed.push_back(std::move(point));
  };
  const auto text_in = [&](const Field& field) {
    std::vector<std::string> parts;
    for (const std::size_t column : field.columns()) parts.push_back(value_of(cells.at(column)));
    return joined(parts, " ");
  };
  for (const Reading& reading : readings) {
    if (row.has_no_position || is_absent(cells, reading)) continue;
    const std::string_view name = cell_at(cells, layout_.names);
    const std::string z{cell_at(cells, reading.z)};
    if (!reading.is_in_one_cell()) add(reading, {text_in(reading.x), text_in(reading.y), z}, name);
    GeometryCell geometry;
    const std::string_view cell = cell_at(cells, reading.x.column);
    if (!reading.is_in_one_cell() || !read_geometry(cell, geometry)) continue;
    for (const Vertex& vertex : geometry.vertices) {
      const bool swaps = geometry.is_bare() && reading.has_y_first;
      const bool starts_with_name = name.empty() && !vertex.first_label.empty();
      const std::string_view start =
          starts_with_name
              ? std::string_view{cell.data(), std::min(vertex.first_label.data(), vertex.second_label.data())}
              : "";
      add(reading,
          {geometry.number_in(swaps ? vertex.second : vertex.first),
           geometry.number_in(swaps ? vertex.first : vertex.second),
           reading.z ? z : geometry.number_in(vertex.height)},
          starts_with_name ? start.substr(0, start.find_last_not_of(" \t,;:") + 1) : name);
    }
  }
  return listed;
}

std::string_view RowWriter::write(std::string_view block, const Rows& rows, const route::PointBlock& points,
                                  std::string& buffer) const {
  Output out{block, buffer};
  RowEdits edits{layout_.dialect};
  std::string text;
  for (const PointRow& row : rows.rows) {
    const auto* const first = points.refusals.data() + row.first_point;
    if (row.is_plain && *first == route::Refusal::none && !plain_edits_.empty()) {
      write_plain(out, row, points);
      continue;
    }
    const bool refused = std::any_of(first, first + row.points,
                                     [](route::Refusal each) { return each != route::Refusal::none; });
    edits.start(block.substr(row.begin, row.end - row.begin));
    refused ? edit_refused(edits, row) : edit_converted(edits, row, points);
    if (!refused && row.has_no_position && is_about_system(block.substr(row.begin, row.end - row.begin)))
      edit_footer(edits);
    // Circé's mark for a comment keeps the line's other numbers from passing for coordinates.
    text = refused && !layout_.dialect.delimited() ? "*" : "";
    edits.write_to(text);
    out.reserve(row.begin, text.size());
    out.copy_to(row.begin);
    out.append(text);
    out.skip_to(row.end);
  }
  out.reserve(block.size(), 0);
  out.copy_to(block.size());
  return {buffer.data(), out.end};
}

}  // namespace proj_ign::points
