#include "points/rewrite/row_writer.h"

#include <algorithm>
#include <array>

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

RowWriter::RowWriter(const Layout& layout, const OutputStyle& style)
    : layout_{layout}, style_{style}, width_{std::max(layout.usual_width, layout.headings.size())} {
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

void RowWriter::edit_pair(RowEdits& edits, const Reading& reading, HeightUse heights, Vec3 point) const {
  const char mark = layout_.style.decimal;
  const bool swaps = !style_.appends && reorders(layout_, reading, style_);
  put(edits, (swaps ? reading.y : reading.x).column, text_of(point.x, style_.unit, Axis::longitude, mark));
  put(edits, (swaps ? reading.x : reading.y).column, text_of(point.y, style_.unit, Axis::latitude, mark));
  const std::string z = text_of(point.z, height_unit_of(layout_, reading, style_), Axis::unknown, mark);
  if (inserts_z(reading, style_)) {
    style_.appends ? edits.append(z, width_) : edits.insert_after(reading.columns().back(), z);
  } else if (reading.z && style_.heights.use != HeightUse::copied) {
    const std::string old = value_of(*reading.z < edits.cells().size() ? edits.cells()[*reading.z] : Cell{});
    if (style_.appends || !old.empty())
      put(edits, *reading.z, heights == HeightUse::copied || old.empty() ? old : z);
  }
}

void RowWriter::edit_geometry(RowEdits& edits, const Reading& reading, HeightUse heights,
                              const route::PointBlock& points, std::size_t& index) const {
  const Cell cell = edits.cells()[reading.x.column];
  GeometryCell geometry;
  read_geometry(cell.text, geometry);
  std::string text;
  const char* copied = cell.text.data();
  const auto replace = [&](std::string_view part, const std::string& value) {
    text.append(copied, part.data());
    for (const char letter : value) text.append(letter == '"' && cell.quoted ? 2 : 1, letter);
    copied = part.data() + part.size();
  };
  if (!geometry.srid.empty()) replace(geometry.srid, style_.srid.empty() ? "0" : style_.srid);
  const bool y_first = geometry.is_bare && reading.has_y_first && !reorders(layout_, reading, style_);
  // WKT and GeoJSON hold plain numbers.
  const Unit unit =
      geometry.is_bare || (scale_of(style_.unit) && style_.unit != Unit::dms && style_.unit != Unit::dm)
          ? style_.unit
          : Unit::deg;
  std::string z;
  for (const Vertex& vertex : geometry.vertices) {
    const char mark = vertex.first.find(',') == std::string_view::npos ? '.' : ',';
    const std::string x = text_of(points.x[index], unit, Axis::longitude, mark);
    const std::string y = text_of(points.y[index], unit, Axis::latitude, mark);
    replace(vertex.first, y_first ? y : x);
    replace(vertex.second, y_first ? x : y);
    z = text_of(points.z[index++], reading.height_unit, Axis::unknown,
                reading.z ? layout_.style.decimal : mark);
    if (!vertex.height.empty() && !reading.z && heights != HeightUse::copied) replace(vertex.height, z);
  }
  text.append(copied, cell.text.data() + cell.text.size());
  style_.appends ? edits.append(value_of({text, cell.quoted}), width_)
                 : edits.replace_raw(reading.x.column, text);
  if (!reading.z || style_.heights.use == HeightUse::copied) return;
  const bool has_z = heights != HeightUse::copied && !z.empty() && !cell_at(edits.cells(), reading.z).empty();
  if (has_z || style_.appends) put(edits, *reading.z, has_z ? z : "");
}

/// The row keeps as many cells as the others.
void RowWriter::leave_out(RowEdits& edits, const Reading& reading) const {
  if (!layout_.dialect.delimited()) return;
  if (!style_.appends)
    return inserts_z(reading, style_) ? edits.insert_after(reading.columns().back(), "") : void();
  const bool has_z = inserts_z(reading, style_) || (reading.z && style_.heights.use != HeightUse::copied);
  for (int i = (reading.is_in_one_cell() ? 1 : 2) + (has_z ? 1 : 0); i > 0; --i) edits.append("", width_);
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
  for (const Reading& reading : layout_.readings) {
    if (is_absent(edits.cells(), reading)) {
      leave_out(edits, reading);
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
  if (layout_.system && !style_.appends) {
    const std::string_view old = cell_at(edits.cells(), layout_.system);
    edits.replace(*layout_.system, !style_.srid.empty() && std::ranges::all_of(old, is_digit)
                                       ? style_.srid
                                       : style_.system_code);
  }
  add_details(edits, row.points > 0 && !points.details.empty() ? &points.details[row.first_point] : nullptr);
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
