#include "points/layout/table.h"

#include <algorithm>
#include <set>

#include "base/encoding.h"
#include "base/error.h"

namespace proj_ign::points {
namespace {

std::size_t gap_between(const Field& field, std::size_t column) {
  std::size_t least = SIZE_MAX;
  for (const std::size_t own : field.columns())
    least = std::min(least, own > column ? own - column : column - own);
  return least;
}

}  // namespace

Table::Table(const Sample& its_sample, const Sample::Row* header, const Expectation& its_expectation,
             const LayoutOptions& its_options)
    : sample{its_sample}, expected{its_expectation}, options{its_options}, header_{header} {
  if (header != nullptr) headings_ = read_headings(header->cells);
}

const Heading& Table::heading(std::size_t column) const {
  static const Heading none;
  return column < headings_.size() ? headings_[column] : none;
}

/// It is the next column, or one further on that names the same axis.
std::optional<std::size_t> Table::part_after(std::size_t column, std::size_t previous, AnglePart part) const {
  if (!sample.content(previous).is_whole) return std::nullopt;
  const Role role = heading(column).role;
  for (std::size_t next = previous + 1; next < headings_.size(); ++next) {
    const Heading& other = headings_[next];
    const bool is_its_own = other.role == role || (next == previous + 1 && other.family != Family::angles);
    const bool is_unnamed =
        next == previous + 1 && header_->cell(next).empty() && sample.content(next).is_below_sixty;
    if ((other.part == part && is_its_own && sample.content(next).has_numbers) || is_unnamed) return next;
  }
  return std::nullopt;
}

Field Table::field(std::size_t column) const {
  const Heading& named = heading(column);
  const bool has_own_unit = named.unit && is_angle(*named.unit) == has_angles();
  Field field{column, options.unit.value_or(has_own_unit ? *named.unit : expected.unit)};
  if (!has_angles()) return field;
  field.is_reversed = named.is_reversed && !sample.content(column).has_negatives;
  if (const auto minutes = part_after(column, column, AnglePart::minutes)) {
    field.parts.push_back(*minutes);
    if (const auto seconds = part_after(column, *minutes, AnglePart::seconds))
      field.parts.push_back(*seconds);
  }
  return field;
}

std::optional<std::size_t> Table::letters_of(const Field& field, Axis axis) const {
  std::optional<std::size_t> nearest;
  const auto rank = [&](std::size_t column) {
    const bool is_its_twin = heading(column).qualifier == heading(field.column).qualifier;
    return std::tuple{has_header() && heading(column).part != AnglePart::hemisphere, !is_its_twin,
                      gap_between(field, column), column < field.column};
  };
  for (std::size_t column = 0; column < sample.width; ++column) {
    if (sample.content(column).letters == axis && (!nearest || rank(column) < rank(*nearest)))
      nearest = column;
  }
  return nearest;
}

std::optional<Reading> Table::with_hemispheres(Reading reading) const {
  if (!has_angles()) return reading;
  const auto x = letters_of(reading.x, Axis::longitude);
  const auto y = letters_of(reading.y, Axis::latitude);
  const bool are_beside = x && y && gap_between(reading.x, *x) <= 2 && gap_between(reading.y, *y) <= 2;
  const bool are_by_both = x && y &&
                           std::max(std::min(gap_between(reading.x, *x), gap_between(reading.y, *x)),
                                    std::min(gap_between(reading.x, *y), gap_between(reading.y, *y))) <= 2;
  const bool is_named = heading(reading.x.column).family == Family::angles;
  if (are_by_both && !is_named && (*x < *y) != (reading.x.column < reading.y.column)) return std::nullopt;
  const auto is_sure = [&](std::optional<std::size_t> letters, const Field& field) {
    const Heading& named = heading(letters.value_or(0));
    const bool is_of_angle = named.family == Family::angles && named.role == heading(field.column).role;
    const bool has_no_other_word =
        named.qualifier.empty() || named.qualifier == heading(field.column).qualifier;
    return letters &&
           (are_beside || is_of_angle ||
            (named.part == AnglePart::hemisphere && has_no_other_word && gap_between(field, *letters) <= 3));
  };
  if (!reading.x.hemisphere && is_sure(x, reading.x)) reading.x.hemisphere = x;
  if (!reading.y.hemisphere && is_sure(y, reading.y)) reading.y.hemisphere = y;
  return reading;
}

std::vector<Reading> Table::named_readings() const {
  std::vector<Field> xs;
  std::vector<Field> ys;
  std::set<std::size_t> taken;
  for (std::size_t column = 0; column < headings_.size(); ++column) {
    const Role role = headings_[column].role;
    if ((role != Role::x && role != Role::y) || taken.contains(column) ||
        sample.content(column).letters != Axis::unknown)
      continue;
    const Field& added = (role == Role::x ? xs : ys).emplace_back(field(column));
    taken.insert(added.parts.begin(), added.parts.end());
  }
  std::vector<Reading> readings;
  std::set<std::size_t> paired;
  for (const Field& x : xs) {
    for (const Field& y : ys) {
      const Heading& one = heading(x.column);
      const Heading& other = heading(y.column);
      const bool twins =
          one.family == other.family && one.qualifier == other.qualifier && one.system == other.system;
      if ((!twins && xs.size() + ys.size() > 2) || !paired.insert(y.column).second) continue;
      Reading reading{x, y};
      for (std::size_t z = 0; z < headings_.size() && expected.geometry == Geometry::geocentric && !reading.z;
           ++z) {
        if (heading(z).role == Role::height && heading(z).qualifier == one.qualifier &&
            heading(z).system == one.system)
          reading.z = z;
      }
      if (expected.geometry != Geometry::geocentric || reading.z)
        readings.push_back(with_hemispheres(reading).value_or(reading));
      break;
    }
  }
  return readings;
}

/// Two angles in a row, each in `size` of `columns`.
void Table::add_groups(const std::vector<std::size_t>& columns, std::size_t size,
                       std::vector<Reading>& readings) const {
  const auto group_at = [&](std::size_t start) -> std::optional<Field> {
    Field group{columns[start], expected.unit};
    for (std::size_t i = start + 1; i < start + size; ++i) {
      if (!sample.content(columns[i - 1]).is_whole || !sample.content(columns[i]).is_below_sixty)
        return std::nullopt;
      group.parts.push_back(columns[i]);
    }
    return group;
  };
  for (std::size_t start = 0; start + 2 * size <= columns.size(); ++start) {
    const auto first = group_at(start);
    const auto second = group_at(start + size);
    if (first && second) readings.insert(readings.end(), {{*first, *second}, {*second, *first}});
  }
}

std::vector<Reading> Table::positional_readings(bool in_both_orders) const {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < sample.width; ++column) {
    if (!has_angles() || sample.content(column).letters == Axis::unknown) columns.push_back(column);
  }
  std::vector<Reading> groups;
  if (has_angles() && !options.unit) {
    add_groups(columns, 3, groups);
    if (groups.empty()) add_groups(columns, 2, groups);
  }
  // Four whole numbers may be anything, but the other groups leave no other reading of their cells.
  const auto is_grouped = [&](const Reading& reading) {
    return std::ranges::any_of(groups, [&](const Reading& group) {
      return (group.x.parts.size() == 2 || !sample.content(group.x.parts[0]).is_whole) &&
             group.overlaps(reading);
    });
  };
  const bool geocentric = expected.geometry == Geometry::geocentric;
  std::vector<Reading> readings = groups;
  for (const bool swapped : {false, true}) {
    for (std::size_t i = 0; i + 1 < columns.size() && !(swapped && (geocentric || !in_both_orders)); ++i) {
      const Reading reading{field(columns[swapped ? i + 1 : i]), field(columns[swapped ? i : i + 1]),
                            geocentric ? std::optional{i + 2} : std::nullopt};
      if (!is_grouped(reading)) readings.push_back(reading);
    }
  }
  std::vector<Reading> whole;
  for (const Reading& reading : readings) {
    if (auto lettered = with_hemispheres(reading)) whole.push_back(std::move(*lettered));
  }
  return whole;
}

std::vector<Reading> Table::cell_readings(std::size_t column) const {
  const Content& content = sample.content(column);
  if (!content.has_geometries || expected.geometry == Geometry::geocentric) return {};
  Reading reading{field(column), field(column)};
  if (!content.has_bare_pairs) return {reading};
  const auto order = options.has_y_first ? options.has_y_first : heading(column).has_y_first;
  // Latitudes usually come first in such a cell, and northings do not.
  reading.has_y_first = order.value_or(has_angles());
  Reading other = reading;
  other.has_y_first = !other.has_y_first;
  return order || !has_angles() ? std::vector{reading} : std::vector{reading, other};
}

std::optional<std::size_t> Table::column_called(std::string_view name) const {
  const auto number = parse_number(trim(name));
  if (number && std::ranges::all_of(trim(name), is_digit) && *number >= 1 && *number <= max_record_bytes)
    return static_cast<std::size_t>(*number) - 1;
  for (std::size_t i = 0; i < headings_.size(); ++i) {
    if (lower(as_utf8(header_->cell(i))) == lower(trim(name))) return i;
  }
  return std::nullopt;
}

std::optional<Reading> Table::given_reading(const std::string& text) const {
  std::vector<Cell> names;
  split_cells(text, {','}, names);
  const bool geocentric = expected.geometry == Geometry::geocentric;
  if (names.size() > 3 || (geocentric && names.size() < 3))
    throw UsageError{geocentric
                         ? tr("--columns takes X,Y,Z")
                         : tr("--columns takes X,Y or X,Y,HEIGHT, or one column that holds both X and Y")};
  std::vector<Field> fields;
  for (const Cell& name : names) {
    const auto parts =
        column_called(name.text) || !has_angles() ? std::vector{cat(name.text)} : split(name.text, "+");
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const auto column = column_called(parts[i]);
      if (!column) return std::nullopt;
      if (i == 0) fields.push_back(field(*column));
      if (i == 0 && parts.size() > 1) fields.back().parts.clear();
      if (i > 0 && sample.content(*column).letters != Axis::unknown) fields.back().hemisphere = column;
      if (i > 0 && fields.back().hemisphere != column) fields.back().parts.push_back(*column);
    }
  }
  if (fields.empty()) return std::nullopt;
  const Reading reading{fields[0], fields[fields.size() > 1 ? 1 : 0],
                        fields.size() > 2 ? std::optional{fields[2].column} : std::nullopt};
  return reading.is_in_one_cell() ? reading : with_hemispheres(reading).value_or(reading);
}

}  // namespace proj_ign::points
