// A heading or a title that names the old system, axis, unit or kind of height is rewritten. The others stay.
#include <algorithm>

#include "base/wording.h"
#include "points/rewrite/row_writer.h"

namespace proj_ign::points {
namespace {

class HeaderWriter {
 public:
  HeaderWriter(const Layout& layout, const OutputStyle& style)
      : layout_{layout},
        style_{style},
        headings_{read_headings(layout.header_cells)},
        width_{std::max(layout.usual_width, layout.headings.size())},
        names_{layout.dialect},
        units_{layout.dialect} {
    names_.start(layout.header, layout.header_cells);
    units_.start(layout.units_row);
  }

  std::string run() {
    layout_.header_is_aligned ? edit_columns() : edit_words();
    std::vector<std::pair<std::string_view, std::string>> lines;
    for (const auto& [row, edits] : {std::pair{layout_.header, &names_}, {layout_.units_row, &units_}}) {
      if (!row.empty()) edits->write_to(lines.emplace_back(row, "").second);
    }
    for (const std::string_view title : style_.appends ? std::vector<std::string_view>{} : layout_.titles) {
      std::vector<Mention> mentions = mentions_in(title);
      std::erase_if(mentions,
                    [&](const Mention& each) { return !each.is_vertical && style_.system_code.empty(); });
      lines.emplace_back(title,
                         restated(title, mentions, style_.target, style_.heights.use != HeightUse::copied));
    }
    std::ranges::sort(lines, {}, [](const auto& line) { return line.first.data(); });
    std::string out;
    const char* copied = layout_.preamble.data();
    for (const auto& [line, text] : lines) {
      out.append(copied, line.data()).append(text);
      copied = line.data() + line.size();
    }
    return out.append(copied, layout_.preamble.data() + layout_.preamble.size());
  }

 private:
  Heading heading(std::size_t column) const {
    return column < headings_.size() ? headings_[column] : Heading{};
  }
  bool has_angles() const { return style_.geometry == Geometry::geographic; }
  std::string axis(Role role) const {
    return role == Role::x ? (has_angles() ? "longitude" : "X") : has_angles() ? "latitude" : "Y";
  }
  std::string tag() const {
    std::string code = style_.system_code;
    std::erase_if(code, [](char letter) { return std::isalnum(static_cast<unsigned char>(letter)) == 0; });
    return code;
  }

  void append(const std::string& name, std::optional<Unit> unit = {}) {
    names_.append(name, width_);
    units_.append(unit ? name_of(*unit) : "", width_);
  }

  /// `base`, with what the old heading said that is still true.
  std::string new_name(const std::string& base, std::size_t column, const std::string& system,
                       std::optional<Unit> unit) const {
    const Heading old = heading(column);
    const bool is_known = (old.role != Role::other && old.role != Role::name) || old.has_y_first;
    const std::string name = cat(base, old.qualifier.empty() || !is_known ? "" : "_" + old.qualifier);
    const bool is_taken =
        std::ranges::any_of(layout_.headings, [&](auto& other) { return key_of(other) == key_of(name); });
    const std::string suffix = system.empty() && is_taken ? "new" : system;
    const bool needs_suffix = !suffix.empty() && (is_taken || style_.appends || !old.system.empty() ||
                                                  !old.stated_altitudes.words.empty());
    return cat(name, needs_suffix ? '_' + suffix : "", old.unit && unit ? cat('(', name_of(*unit), ')') : "");
  }

  void edit(std::size_t column, bool is_stale, const std::string& base, const std::string& system,
            Unit unit) {
    const Heading old = heading(column);
    const std::string_view cell = cell_at(layout_.header_cells, column);
    const std::string_view unit_word = unit_text(cell);
    const bool has_old_unit = old.unit && old.unit != unit;
    const bool says_unit = !layout_.header_cells.empty() && old.part == AnglePart::none;
    if (style_.appends) return append(new_name(base, column, system, unit), unit);
    if (is_stale || (has_old_unit && (unit_word.empty() || unit_in(unit_word) != old.unit))) {
      names_.replace(column, new_name(base, column, system,
                                      says_unit || old.unit == Unit::m ? std::optional{unit} : std::nullopt));
    } else if (has_old_unit) {
      names_.replace_raw(column, cat(cell).replace(static_cast<std::size_t>(unit_word.data() - cell.data()),
                                                   unit_word.size(), name_of(unit)));
    }
    const std::string_view old_unit = cell_at(units_.cells(), column);
    if (unit_in(old_unit) && unit_in(old_unit) != unit) units_.replace(column, name_of(unit));
  }

  bool names_old_system(const Heading& old) const {
    return !old.system.empty() && !style_.system_code.empty();
  }

  bool is_stale(const Heading& old) const {
    const bool is_of_other_kind = old.family == Family::angles ? !has_angles()
                                                               : old.family == Family::compass &&
                                                                     style_.geometry != Geometry::projected;
    const bool was_geocentric = layout_.geometry == Geometry::geocentric && has_angles();
    return names_old_system(old) || is_of_other_kind || was_geocentric || old.is_reversed;
  }

  void edit_height(const Reading& reading, std::size_t column) {
    const Heading old = heading(column);
    const bool is_geocentric = style_.geometry == Geometry::geocentric;
    const HeightKind kind = style_.heights.result;
    const bool names_other = old.height != HeightKind::unknown ? old.height != kind || is_geocentric
                                                               : is_geocentric && old.may_be_a_size;
    const Mention& stated = old.stated_altitudes;
    const bool names_altitudes =
        !stated.words.empty() && (!stated.says_something() || stated.contradicts(style_.target));
    const std::string altitudes = joined(plain_words(style_.altitudes_name), "");
    edit(column, names_other || names_altitudes || !old.system.empty(),
         is_geocentric                  ? "Z"
         : kind == HeightKind::altitude ? "altitude"
                                        : "h_ellipsoidal",
         kind == HeightKind::altitude ? altitudes : tag(), height_unit_of(layout_, reading, style_));
  }

  void edit_position(const Reading& reading) {
    if (reading.is_in_one_cell()) {
      const Heading old = heading(reading.x.column);
      const bool names_axes =
          old.has_y_first.has_value() &&
          key_of(cell_at(layout_.header_cells, reading.x.column)).find("geopoint") == std::string::npos;
      const bool y_first = reading.has_y_first && !reorders(layout_, reading, style_);
      const std::string both =
          y_first ? cat(axis(Role::y), '_', axis(Role::x)) : cat(axis(Role::x), '_', axis(Role::y));
      edit(reading.x.column, names_old_system(old) || (names_axes && is_stale(old)),
           names_axes ? both : "geometry", tag(), style_.unit);
    } else {
      const bool swaps = !style_.appends && reorders(layout_, reading, style_);
      for (const auto& [field, role] :
           {std::pair{swaps ? reading.y : reading.x, Role::x}, {swaps ? reading.x : reading.y, Role::y}}) {
        const Heading old = heading(field.column);
        const bool is_false =
            is_stale(old) || !field.parts.empty() || (old.role != role && old.role != Role::other);
        edit(field.column, is_false, axis(role), tag(), style_.unit);
        for (const std::size_t column : field.columns()) {
          if (column == field.column || style_.appends) continue;
          names_.remove(column);
          units_.remove(column);
        }
      }
    }
  }

  void edit_reading(const Reading& reading) {
    if (!reading.repeats_position) edit_position(reading);
    if (reading.z && style_.heights.use != HeightUse::copied) {
      edit_height(reading, *reading.z);
    } else if (const Heading old = heading(reading.z.value_or(SIZE_MAX));
               !style_.appends && old.stated_system.contradicts(style_.target) &&
               old.height == HeightKind::unknown) {
      edit(reading.z.value_or(0), true, "Z", tag(), reading.height_unit);
    }
    if (reading.z || style_.geometry != Geometry::geocentric) return;
    if (style_.appends) return append("Z_" + tag(), style_.unit);
    names_.insert_after(reading.columns().back(), "Z", width_);
    units_.insert_after(reading.columns().back(), name_of(style_.unit), width_);
  }

  void edit_columns() {
    for (const Reading& reading : layout_.readings) edit_reading(reading);
    if (style_.appends && layout_.epoch && style_.epoch) append("epoch_" + tag());
    if (style_.with_precision) append("precision"), append("vertical_precision");
    if (style_.with_factors) append("convergence_deg"), append("alteration_mm_km");
  }

  /// A header that is out of line with its columns is known by its words alone.
  void edit_words() {
    for (std::size_t word = 0; word < headings_.size() && !style_.appends; ++word) {
      const Role role = headings_[word].role;
      if ((role == Role::x || role == Role::y) && headings_[word].family != Family::compass)
        edit(word, is_stale(headings_[word]), axis(role), tag(), style_.unit);
      if (role == Role::height && style_.heights.use != HeightUse::copied)
        edit_height(layout_.readings[0], word);
    }
  }

  const Layout& layout_;
  const OutputStyle& style_;
  std::vector<Heading> headings_;
  std::size_t width_;
  RowEdits names_;
  RowEdits units_;
};

}  // namespace

std::string rewritten_preamble(const Layout& layout, const OutputStyle& style) {
  return HeaderWriter{layout, style}.run();
}

}  // namespace proj_ign::points
