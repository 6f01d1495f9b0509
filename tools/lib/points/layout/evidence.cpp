#include "points/layout/evidence.h"

#include <algorithm>
#include <cmath>

#include "base/wording.h"
#include "route/fits.h"

namespace proj_ign::points {
namespace {

using Row = Sample::Row;

/// A sentence has small words between its numbers, where a row has a name and a code.
std::size_t small_words_in(std::string_view line) {
  return static_cast<std::size_t>(std::ranges::count_if(split(line, " \t"), [](const std::string& word) {
    return word.size() > 1 && std::ranges::none_of(word, is_digit) && lower(word) == word &&
           !plain_words(word).empty() && word.find_first_of(";|") == npos;
  }));
}

/// Whether the numbers are written as those of a position are.
bool has_form_of_position(const Inquiry& inquiry, const Reading& reading, Vec3 point) {
  if (!inquiry.table.has_angles())
    return std::min(std::abs(point.x), std::abs(point.y)) >= least_map_coordinate;
  return std::ranges::all_of(std::array{&reading.x, &reading.y}, [&](const Field* field) {
    const Content& content = inquiry.table.sample.content(field->column);
    return !field->is_one_cell() || content.has_decimals || content.has_lettered_angles;
  });
}

/// Whole metres pass for a survey only with something more: heights, or the steps of a grid.
bool is_shaped_as_survey(const Inquiry& inquiry, const Reading& reading) {
  const Sample& sample = inquiry.table.sample;
  const Content& x = sample.content(reading.x.column);
  const Content& y = sample.content(reading.y.column);
  const std::vector<std::size_t> columns = reading.columns();
  for (std::size_t column = 0; column < columns[0]; ++column) {
    if (sample.content(column).has_years) return false;
  }
  for (const Row& row : sample.rows) {
    if (&row == inquiry.rows[0]) break;
    if (read_heading(row.record.text).quantity == Quantity::amount) return false;
  }
  if (reading.is_in_one_cell()) return x.has_decimals;
  if (inquiry.table.has_angles())
    return (x.is_fine && y.is_fine) || (x.has_lettered_angles && y.has_lettered_angles) ||
           reading.x.hemisphere;
  const auto heights = inquiry.numbers_in(columns.back() + 1);
  const bool has_heights = !heights.empty() && std::ranges::all_of(heights, is_plausible_height);
  const bool is_grid = x.is_constant != y.is_constant && sample.usual_width == 3 && has_heights;
  return (!x.is_whole && !y.is_whole) || is_grid ||
         (has_heights && !sample.content(columns.back() + 1).is_whole);
}

}  // namespace

bool takes_point_numbers(const Sample& sample, const Reading& reading, Geometry geometry) {
  if (!reading.x.is_one_cell() || reading.is_in_one_cell()) return false;
  const auto is_number = [&](const Content& own, const Content& other) {
    // The nodes of a grid count too, while their other coordinate stays or counts.
    if (own.counts_rows && (other.has_decimals ? !other.is_constant || own.largest < least_map_coordinate
                                               : !other.is_constant && !other.counts_rows))
      return true;
    return geometry == Geometry::projected && own.is_whole && other.has_decimals &&
           100 * own.largest < other.largest;
  };
  const Content& x = sample.content(reading.x.column);
  const Content& y = sample.content(reading.y.column);
  return is_number(x, y) || is_number(y, x);
}

std::optional<std::size_t> other_quantity_in(const Table& table, const Reading& reading) {
  const Content& content = table.sample.content(reading.x.column);
  if (content.has_geometries && !content.has_bare_pairs) return std::nullopt;
  for (const std::size_t column : {reading.x.column, reading.y.column}) {
    if (table.heading(column).quantity != Quantity::unknown && !table.heading(column).names_position)
      return column;
  }
  return std::nullopt;
}

Evidence evidence_for(const Inquiry& inquiry, const Reading& reading, bool fits) {
  const Table& table = inquiry.table;
  if (inquiry.is_given()) return fits ? Evidence::headings : Evidence::none;
  std::vector<const Row*> placed;
  std::size_t others = 0;
  for (const Row* row : inquiry.rows) {
    const bool is_placeless = table.sample.dialect.delimited() && is_blank_value(row->cell(reading.x.column));
    table.point(*row, reading) ? placed.push_back(row) : void(others += is_placeless ? 0 : 1);
  }
  if (placed.empty()) return Evidence::none;
  const Vec3 point = table.point(*placed[placed.size() / 2], reading).value_or(Vec3{});
  const Heading& heading = table.heading(reading.x.column);
  if (!inquiry.layout.by_position) {
    // A chart has an x and a y too.
    const bool is_small = route::geometry_of(point) == Geometry::geographic &&
                          heading.family != Family::angles && heading.system.empty();
    const bool is_vague = heading.family == Family::compass && !heading.qualifier.empty();
    if (is_small && !(fits && (!table.has_angles() || has_form_of_position(inquiry, reading, point))))
      return Evidence::none;
    return !is_vague ? Evidence::headings : fits ? Evidence::numbers : Evidence::none;
  }
  if (!fits) return Evidence::none;

  const Content& content = table.sample.content(reading.x.column);
  const bool says_what_it_is =
      reading.is_in_one_cell() && (!content.has_bare_pairs || heading.names_position);
  const bool is_of_words = !table.sample.dialect.delimited() || table.sample.usual_width <= 2;
  const bool is_wordy = is_of_words && !table.has_header() && small_words_in(placed[0]->record.text) >= 2;
  if (others > placed.size() || (is_wordy && placed.size() < 3))
    return says_what_it_is && !is_wordy ? Evidence::numbers : Evidence::none;
  if (says_what_it_is) return Evidence::headings;
  if (!has_form_of_position(inquiry, reading, point)) return Evidence::none;
  return !table.has_header() && !is_wordy && is_shaped_as_survey(inquiry, reading) ? Evidence::shape
                                                                                   : Evidence::numbers;
}

}  // namespace proj_ign::points
