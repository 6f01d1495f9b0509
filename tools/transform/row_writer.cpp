#include "transform/row_writer.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "base/text.h"

namespace proj_ign {
namespace {

constexpr std::array precision_names{"precision", "vertical_precision"};
constexpr std::array factor_names{"convergence_deg", "alteration_mm_km"};
constexpr int convergence_decimals = 7;
constexpr int alteration_decimals = 2;
constexpr int epoch_decimals = 4;

/// More than a row can grow by, padding aside: four cells rewritten, one inserted and four added.
constexpr std::size_t max_growth = 9 * max_number_length;

}  // namespace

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
    // Mostly a separator or a line feed, for which a call costs more than the copy.
    if (offset == copied_ + 1) {
      *end++ = input_[copied_];
    } else {
      append(input_.substr(copied_, offset - copied_));
    }
    copied_ = offset;
  }
  void skip_to(std::size_t offset) { copied_ = offset; }
  void append(std::string_view text) { end = std::copy(text.begin(), text.end(), end); }
  std::string_view input() const { return input_; }

 private:
  std::string_view input_;
  std::string& buffer_;
  std::size_t copied_ = 0;

 public:
  char* end;
};

RowWriter::RowWriter(const Layout& layout, const OutputStyle& style)
    : layout_{layout},
      style_{style},
      reorders_{layout.by_position && layout.header.empty() && layout.x > layout.y &&
                layout.geometry == Geometry::geographic && style.geometry != Geometry::geographic},
      inserts_z_{style.geometry == Geometry::geocentric && !layout.z},
      plain_{!inserts_z_},
      width_{layout.usual_width} {
  const auto edit = [&](Part cell, Part value, Unit unit, int decimals) {
    const bool has_quote = unit == Unit::dms && layout.dialect.delimited();
    const CoordinateFormat format{unit, decimals, layout.style.decimal, style.windows1252 ? "\xB0" : "°"};
    const bool needs_quotes = has_quote || layout.style.decimal == layout.dialect.separator;
    edits_.push_back({cell, value, format, needs_quotes});
    plain_ = plain_ && !needs_quotes && (unit == Unit::m || unit == Unit::deg) && cell != Part::epoch;
  };
  const int decimals = decimals_for(style.unit, style.resolution);
  edit(Part::x, reorders_ ? Part::y : Part::x, style.unit, decimals);
  edit(Part::y, reorders_ ? Part::x : Part::y, style.unit, decimals);
  if (layout.z && style.heights != HeightUse::copied) {
    const Unit own = layout.geometry == Geometry::geocentric ? Unit::m : layout.height_unit;
    const Unit unit = style.geometry == Geometry::geocentric ? style.unit : own;
    edit(Part::z, Part::z, unit, decimals_for(unit, style.resolution));
  }
  if (layout.epoch && style.epoch) edit(Part::epoch, Part::epoch, Unit::m, epoch_decimals);

  const std::array columns{layout.x, layout.y, layout.z.value_or(0), layout.epoch.value_or(0)};
  std::sort(edits_.begin(), edits_.end(), [&](const Edit& a, const Edit& b) {
    return columns[static_cast<std::size_t>(a.cell)] < columns[static_cast<std::size_t>(b.cell)];
  });
  std::vector<Cell> names;
  split_cells(layout.header, layout.dialect, names);
  width_ = std::max(width_, names.size());
}

std::string RowWriter::cell_for(std::string_view text) const {
  const bool splits = text.find(layout_.dialect.separator) != std::string_view::npos;
  const bool vanishes = text.empty() && !layout_.dialect.delimited();
  return splits || vanishes ? cat(layout_.dialect.separator, '"', text, '"')
                            : cat(layout_.dialect.separator, text);
}

std::string RowWriter::rewritten_heading_row(std::string_view row, bool names) const {
  std::vector<Cell> cells;
  split_cells(row, layout_.dialect, cells);
  std::string out;
  const char* copied = row.data();
  for (const Edit& edit : edits_) {
    const std::array columns{layout_.x, layout_.y, layout_.z.value_or(0)};
    if (edit.cell == Part::epoch || columns[static_cast<std::size_t>(edit.cell)] >= cells.size()) continue;
    const std::size_t column = columns[static_cast<std::size_t>(edit.cell)];
    const Cell& cell = cells[column];
    const std::string_view unit = unit_text(cell.text);
    if (!unit.empty() && unit_in(unit) != edit.format.unit) {
      out.append(copied, unit.data()) += name_of(edit.format.unit);
      copied = unit.data() + unit.size();
    }
    if (inserts_z_ && column == std::max(layout_.x, layout_.y)) {
      const char* end = cell.text.data() + cell.text.size();
      if (cell.quoted) end = std::find(end, row.data() + row.size(), '"') + 1;
      out.append(copied, end) += cell_for(names ? "Z" : name_of(style_.unit));
      copied = end;
    }
  }
  out.append(copied, row.data() + row.size());
  if (!style_.with_precision && !style_.with_factors) return out;
  if (layout_.dialect.delimited())
    out.append(width_ - std::min(width_, cells.size()), layout_.dialect.separator);
  for (const char* name : precision_names) out += style_.with_precision ? cell_for(names ? name : "") : "";
  for (const char* name : factor_names) out += style_.with_factors ? cell_for(names ? name : "") : "";
  return out;
}

std::string RowWriter::preamble() const {
  std::string out;
  const char* copied = layout_.preamble.data();
  for (const std::string_view row : {layout_.header, layout_.units_row}) {
    if (row.empty()) continue;
    out.append(copied, row.data()) += rewritten_heading_row(row, row.data() == layout_.header.data());
    copied = row.data() + row.size();
  }
  return out.append(copied, layout_.preamble.data() + layout_.preamble.size());
}

void RowWriter::write_point(Output& out, const PointRow& row, const PointBlock& points,
                            std::size_t index) const {
  const std::array values{points.x[index], points.y[index], points.z[index], style_.epoch.value_or(0)};
  const auto write_value = [&](const Edit& edit, Part part, bool quoted) {
    const bool adds_quotes = edit.needs_quotes && !quoted;
    if (adds_quotes) *out.end++ = '"';
    out.end = write_coordinate(out.end, values[static_cast<std::size_t>(part)],
                               part == Part::y ? Axis::latitude : Axis::longitude, edit.format);
    if (edit.format.unit == Unit::dms &&
        (quoted || adds_quotes)) {  // doubles the quote before the last letter
      out.end[0] = out.end[-1];
      out.end[-1] = '"';
      ++out.end;
    }
    if (adds_quotes) *out.end++ = '"';
  };
  for (const Edit& edit : edits_) {
    const CellSpan& cell = row[edit.cell];
    if (cell.empty()) continue;
    out.copy_to(cell.begin);
    write_value(edit, edit.value, cell.quoted);
    out.skip_to(cell.end);
    if (inserts_z_ && cell.begin == std::max(row[Part::x].begin, row[Part::y].begin)) {
      if (cell.quoted) out.copy_to(out.input().find('"', cell.end) + 1);
      *out.end++ = layout_.dialect.separator;
      write_value(edit, Part::z, false);
    }
  }
}

/// As write_point(), for bare metres and degrees.
inline void RowWriter::write_plain(Output& out, const PointRow& row, const PointBlock& points,
                                   std::size_t index) const {
  const std::array values{points.x[index], points.y[index], points.z[index]};
  for (const Edit& edit : edits_) {
    const CellSpan cell = row[edit.cell];
    if (cell.empty()) continue;
    out.copy_to(cell.begin);
    out.end = write_fixed(out.end, values[static_cast<std::size_t>(edit.value)], edit.format.decimals,
                          edit.format.decimal_mark);
    out.skip_to(cell.end);
  }
}

void RowWriter::write_refused(Output& out, const PointRow& row) const {
  // Circé's mark for a comment, which keeps the line's other numbers from passing for coordinates.
  const bool whole_line = !layout_.dialect.delimited();
  if (whole_line) {
    out.copy_to(row.begin);
    *out.end++ = '*';
  }
  for (const Edit& edit : edits_) {
    const CellSpan& cell = row[edit.cell];
    if (cell.begin == 0 && cell.empty()) continue;
    if (!cell.empty() && edit.cell != Part::epoch && !(whole_line && cell.begin == row.begin)) {
      out.copy_to(cell.begin);
      *out.end++ = '*';
    }
    if (inserts_z_ && !whole_line && cell.begin == std::max(row[Part::x].begin, row[Part::y].begin)) {
      out.copy_to(cell.quoted ? out.input().find('"', cell.end) + 1 : cell.end);
      *out.end++ = layout_.dialect.separator;
    }
  }
}

void RowWriter::write_additions(Output& out, std::string_view record, const PointDetails* details) const {
  if (layout_.dialect.delimited()) {
    std::vector<Cell> cells;
    split_cells(record, layout_.dialect, cells, width_);
    out.end = std::fill_n(out.end, width_ - cells.size(), layout_.dialect.separator);
  } else if (details == nullptr) {
    return;
  }
  const auto add_number = [&](double PointDetails::*value, int decimals) {
    std::array<char, max_number_length> text{};
    char* end = text.data();
    if (details != nullptr) end = write_fixed(end, details->*value, decimals, layout_.style.decimal);
    out.append(cell_for({text.data(), end}));
  };
  if (style_.with_precision) {
    out.append(cell_for(details != nullptr ? details->precision : ""));
    out.append(cell_for(details != nullptr ? details->vertical_precision : ""));
  }
  if (style_.with_factors) {
    add_number(&PointDetails::convergence, convergence_decimals);
    add_number(&PointDetails::alteration, alteration_decimals);
  }
}

std::string_view RowWriter::write(std::string_view block, const Rows& rows, const PointBlock& points,
                                  std::string& buffer) const {
  Output out{block, buffer};
  for (std::size_t i = 0; i < rows.rows.size(); ++i) {
    const PointRow& row = rows.rows[i];
    out.reserve(row.end, max_growth + width_);
    const bool refused = points.refusals[i] != Refusal::none;
    if (refused) {
      write_refused(out, row);
    } else if (plain_) {
      write_plain(out, row, points, i);
    } else {
      write_point(out, row, points, i);
    }
    if (!style_.with_precision && !style_.with_factors) continue;
    out.copy_to(row.end);
    write_additions(out, block.substr(row.begin, row.end - row.begin),
                    refused ? nullptr : &points.details[i]);
  }
  out.reserve(block.size(), 0);
  out.copy_to(block.size());
  return {buffer.data(), out.end};
}

}  // namespace proj_ign
