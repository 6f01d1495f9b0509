#include "points/layout/whole_row.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "points/layout/evidence.h"
#include "route/fits.h"

namespace proj_ign::points {
namespace {

using Answer = Doubt::Answer;
using Row = Sample::Row;

/// How the rows bear out a reading.
struct Support {
  std::size_t points = 0;
  std::size_t fits = 0;
  std::size_t in_france = 0;
  /// Within some 100 km of the row's first point.
  std::size_t near = 0;
  /// Angles where metres are expected, or the reverse.
  std::size_t of_other_kind = 0;

  bool mostly(std::size_t count) const { return 2 * count > points; }
};

Support support_of(const Inquiry& inquiry, const Reading& reading) {
  const Table& table = inquiry.table;
  const Expectation& expected = table.expected;
  Support support;
  for (const Row* row : inquiry.rows) {
    if (row->cell(reading.x.column).empty() && row->cell(reading.y.column).empty()) continue;
    const auto point = table.point(*row, reading);
    const auto first =
        inquiry.layout.readings.empty() ? std::nullopt : table.point(*row, inquiry.layout.readings[0]);
    ++support.points;
    support.fits += point && expected.fits(*point) ? 1 : 0;
    support.in_france += point && expected.in_france && expected.in_france(*point) ? 1 : 0;
    support.near +=
        point && first &&
                std::hypot(point->x - first->x, point->y - first->y) < (table.has_angles() ? 1 : 1e5)
            ? 1
            : 0;
    support.of_other_kind +=
        !point || (route::geometry_of(*point) == Geometry::geographic) != table.has_angles() ? 1 : 0;
  }
  return support;
}

std::string meaning_of(const Inquiry& inquiry, const Reading& reading) {
  const Argument x{"x", inquiry.layout.name_of(reading.x.column)};
  const Argument y{"y", inquiry.layout.name_of(reading.y.column)};
  if (reading.is_in_one_cell()) return tr("for the points in {x}", {x});
  if (!reading.x.parts.empty())
    return tr("for a longitude from {x} on and a latitude from {y} on, with their minutes", {x, y});
  return inquiry.table.has_angles() ? tr("for the longitude in {x} and the latitude in {y}", {x, y})
                                    : tr("for X in {x} and Y in {y}", {x, y});
}

/// An answer must not leave the heights out: a reading is offered with the one that follows it.
Reading with_height(const Inquiry& inquiry, Reading reading) {
  const std::size_t next = reading.columns().back() + 1;
  const auto numbers = inquiry.numbers_in(next);
  const bool may_be_height = !inquiry.table.has_header() || inquiry.table.heading(next).role == Role::height;
  if (!reading.z && may_be_height && !numbers.empty() && std::ranges::all_of(numbers, is_plausible_height))
    reading.z = next;
  return reading;
}

Answer answer_for(const Inquiry& inquiry, const Reading& reading) {
  return {options_for({with_height(inquiry, reading)}), meaning_of(inquiry, reading)};
}

[[noreturn]] void doubt_pair(const Inquiry& inquiry, const std::string& question, const Reading& other) {
  const Reading& first = inquiry.layout.readings[0];
  inquiry.doubt(question, {{options_for({with_height(inquiry, first), with_height(inquiry, other)}),
                            tr("to convert both")},
                           answer_for(inquiry, first),
                           answer_for(inquiry, other)});
}

/// Of the two orders of a bare pair, the one that fits, or else that falls in France.
std::optional<Reading> cell_reading(const Inquiry& inquiry, std::size_t column) {
  std::vector<Reading> readings = inquiry.table.cell_readings(column);
  for (const auto measure : {&Support::fits, &Support::in_france}) {
    const auto fails = [&](const Reading& reading) {
      const Support support = support_of(inquiry, reading);
      return !support.mostly(support.*measure);
    };
    if (readings.size() > 1 && !std::ranges::all_of(readings, fails)) std::erase_if(readings, fails);
    if (readings.size() > 1 && measure == &Support::fits && fails(readings[0])) readings.resize(1);
  }
  if (readings.size() < 2) return readings.empty() ? std::nullopt : std::optional{readings[0]};
  inquiry.doubt(
      tr("the latitude could come first or second in {column}", {{"column", inquiry.layout.name_of(column)}}),
      {{{"--order", "yx"}, tr("for the latitude first")},
       {{"--order", "xy"}, tr("for the longitude first")}});
}

bool is_free(const Inquiry& inquiry, const Reading& reading) {
  return std::ranges::none_of(reading.columns(), [&](std::size_t column) { return inquiry.is_read(column); });
}

void leave(const Inquiry& inquiry, const Reading& reading) {
  const Layout& layout = inquiry.layout;
  // Longitudes and latitudes say what they are.
  const auto is_old = [&](const Row* row) {
    const auto point = inquiry.table.point(*row, reading);
    const PointTest& is_new = inquiry.table.expected.fits_target;
    return point && is_new && route::geometry_of(*point) != Geometry::geographic && !is_new(*point);
  };
  const bool is_loss = 2 * std::ranges::count_if(inquiry.probes, is_old) > std::ssize(inquiry.probes);
  inquiry.layout.notes.push_back(
      {reading.is_in_one_cell()
           ? tr("{x} is not in the source system, and is left as it is",
                {{"x", layout.name_of(reading.x.column)}})
           : tr("{x} and {y} are not in the source system, and are left as they are",
                {{"x", layout.name_of(reading.x.column)}, {"y", layout.name_of(reading.y.column)}}),
       is_loss ? Note::Kind::other_system : Note::Kind::remark});
}

/// Any two small numbers are a place on Earth, and "x=2.5 y=45" may be a size.
bool has_labelled_angles(const Inquiry& inquiry, const Reading& reading) {
  GeometryCell geometry;
  return inquiry.table.has_angles() && std::ranges::any_of(inquiry.rows, [&](const Row* row) {
           return read_geometry(row->cell(reading.x.column), geometry) &&
                  geometry.form == GeometryCell::Form::labelled;
         });
}

/// Another pair that has a name, or another column of whole points.
void account_for_named(const Inquiry& inquiry, const Reading& reading) {
  const Heading& own = inquiry.table.heading(reading.x.column);
  const Heading& first = inquiry.table.heading(inquiry.layout.readings[0].x.column);
  const Support support = support_of(inquiry, reading);
  const bool is_in_cell = reading.is_in_one_cell();
  const bool is_like_first = own.system == first.system && (is_in_cell || own.family == first.family);
  const Argument column{"column", inquiry.layout.name_of(reading.x.column)};
  const route::Crs* source = inquiry.table.expected.source;
  if (source != nullptr && own.stated_system.contradicts(*source)) {
    if (support.points > 0) leave(inquiry, reading);
  } else if (is_in_cell && !own.names_position && !support.mostly(support.near) &&
             has_labelled_angles(inquiry, reading)) {
    return;
  } else if (support.mostly(support.fits) || (is_like_first && support.fits > 0)) {
    const bool names_other_system = own.system != first.system && !(is_in_cell && own.system.empty()) &&
                                    !own.stated_system.says_something();
    if (names_other_system)
      doubt_pair(inquiry, tr("{column} may be in another system than the first coordinates", {column}),
                 reading);
    inquiry.layout.readings.push_back(reading);
  } else if (support.points == 0) {
    if (is_like_first && !own.by_twin) inquiry.layout.readings.push_back(reading);
  } else if (!own.by_twin && !(is_in_cell && inquiry.table.sample.content(reading.x.column).has_bare_pairs &&
                               support.mostly(support.of_other_kind))) {
    if (is_like_first && !support.mostly(support.of_other_kind))
      doubt_pair(inquiry,
                 tr("{column} looks like more coordinates, but they are not in the source system", {column}),
                 reading);
    leave(inquiry, reading);
  }
}

/// Two more columns whose numbers are places near the first point.
void account_for_nameless(const Inquiry& inquiry, const Reading& reading) {
  const Table& table = inquiry.table;
  const auto is_precise = [&](const Field& field) {
    const Content& content = table.sample.content(field.column);
    return !table.has_angles() || !field.parts.empty() || content.is_fine || !content.has_numbers ||
           (content.has_decimals && !table.has_header());
  };
  if (!is_precise(reading.x) || !is_precise(reading.y) || table.heading(reading.x.column).is_about ||
      other_quantity_in(table, reading) ||
      takes_point_numbers(table.sample, reading, table.expected.geometry))
    return;
  const Support support = support_of(inquiry, reading);
  const bool has_decimals = table.sample.content(reading.x.column).has_decimals &&
                            table.sample.content(reading.y.column).has_decimals;
  const bool is_near = support.mostly(support.near);
  const bool is_anywhere = table.has_angles() && !support.mostly(support.in_france);
  if (!support.mostly(support.fits) || !(is_near || (has_decimals && !is_anywhere))) return;
  const Reading& first = inquiry.layout.readings[0];
  const bool has_same_order = (reading.x.column < reading.y.column) == (first.x.column < first.y.column);
  if (table.has_header() || !has_same_order || !is_near) {
    doubt_pair(inquiry,
               tr("{x} and {y} look like a second point", {{"x", inquiry.layout.name_of(reading.x.column)},
                                                           {"y", inquiry.layout.name_of(reading.y.column)}}),
               reading);
  }
  inquiry.layout.readings.push_back(reading);
}

void check_headings(const Inquiry& inquiry, const Reading& reading, const Field& field, Role role) {
  const Table& table = inquiry.table;
  const Heading& heading = table.heading(field.column);
  const Argument column{"column", inquiry.layout.name_of(field.column)};
  const Answer as_it_is{options_for({with_height(inquiry, reading)}),
                        tr("to read negative values as west or south")};
  if (heading.has_foreign_unit && !table.options.unit)
    inquiry.doubt(tr("{column} is in a unit that cannot be read", {column}),
                  {{{"--from-unit", "m"}, tr("if it is in metres")}});
  if (inquiry.is_given() || reading.is_in_one_cell()) return;
  const Content& content = table.sample.content(field.column);
  if (table.has_angles() && heading.is_reversed && content.has_negatives)
    inquiry.doubt(tr("{column} counts towards the west or the south, but has negative values", {column}),
                  {as_it_is});
  const bool says_otherwise =
      heading.is_about || (heading.role != role && heading.role != Role::other && !reading.is_misnamed);
  const bool is_mere_count =
      heading.role == Role::other && table.has_angles() && field.parts.empty() && content.is_whole;
  if (inquiry.layout.by_position && table.has_header() && (says_otherwise || is_mere_count))
    inquiry.doubt(tr("the numbers of {column} fit, but its heading is not that of a coordinate", {column}),
                  {answer_for(inquiry, reading)});
}

void check_angle(const Inquiry& inquiry, const Reading& reading, Field Reading::*member, Axis axis) {
  const Table& table = inquiry.table;
  const Field& field = reading.*member;
  const std::size_t last = std::ranges::max(field.columns());
  const auto doubt = [&](const std::string& question, const auto& change) {
    Reading other = reading;
    change(other.*member);
    inquiry.doubt(question, {{options_for({with_height(inquiry, other)}), tr("if it does")},
                             {options_for({with_height(inquiry, reading)}), tr("if it does not")}});
  };
  const Argument angle{"angle", inquiry.layout.name_of(field.column)};
  for (std::size_t column = 0; column < table.sample.width; ++column) {
    const Content& content = table.sample.content(column);
    const Heading& heading = table.heading(column);
    if (inquiry.is_read(column)) continue;
    const bool is_beside = column == last + 1 || column + 1 == field.column;
    const bool is_coded = heading.part != AnglePart::hemisphere && !is_beside && table.has_header();
    if (content.letters == axis && content.has_reversing_letters && !field.hemisphere && !is_coded) {
      doubt(tr("{column} may hold the hemisphere of {angle}",
               {{"column", inquiry.layout.name_of(column)}, angle}),
            [&](Field& with) { with.hemisphere = column; });
    }
    const std::size_t finest = field.parts.empty() ? field.column : field.parts.back();
    const bool is_named_part = heading.part == AnglePart::minutes || heading.part == AnglePart::seconds;
    const bool follows =
        column == finest + 1 && heading.role != Role::height && (table.has_header() || !field.parts.empty());
    if (table.sample.content(finest).is_whole && content.is_below_sixty && field.parts.size() < 2 &&
        (follows || is_named_part)) {
      doubt(tr("{column} may hold the minutes or the seconds of {angle}",
               {{"column", inquiry.layout.name_of(column)}, angle}),
            [&](Field& with) { with.parts.push_back(column); });
    }
  }
}

/// In decimal degrees, the first and the third decimal are each 6 or more in four values out of ten. If
/// enough different values never have that, they may be minutes and seconds.
void check_packing(const Inquiry& inquiry, const Reading& reading) {
  constexpr std::size_t enough = 10;  // by chance, once in 165 files
  if (reading.x.unit != Unit::deg || inquiry.table.options.unit ||
      inquiry.table.heading(reading.x.column).unit)
    return;
  std::set<std::pair<bool, long long>> tens_of_minutes;
  std::set<std::pair<bool, long long>> tens_of_seconds;
  bool has_decimals = false;
  const Content& content = inquiry.table.sample.content(reading.y.column);
  if (reading.is_in_one_cell() ? !content.has_bare_pairs : !content.has_numbers || !reading.y.parts.empty())
    return;
  for (const Row* row : inquiry.rows) {
    const auto point = inquiry.table.point(*row, reading);
    if (!point) continue;
    for (const auto& [is_x, angle] : {std::pair{true, point->x}, {false, point->y}}) {
      const long long digits = std::llround(std::abs(angle) * 1e9);
      const long long thousandths = digits / 1'000'000;
      if (thousandths / 100 % 10 >= 6 || thousandths % 10 >= 6) return;
      has_decimals = has_decimals || digits % 1'000'000'000 != 0;
      tens_of_minutes.emplace(is_x, thousandths / 100);
      if (digits % 1'000'000 != 0) tens_of_seconds.emplace(is_x, thousandths);
    }
  }
  if (!has_decimals) return;
  if (tens_of_seconds.empty() || tens_of_minutes.size() + tens_of_seconds.size() < enough) {
    if (&reading != inquiry.layout.readings.data()) return;
    return inquiry.layout.notes.push_back({tr("the angles are taken as decimal degrees, although they also "
                                              "read as packed degrees, minutes and seconds (D.MMSS)"),
                                           Note::Kind::warning,
                                           tr("if they are packed, give --from-unit packed-dms")});
  }
  inquiry.doubt(
      tr("the angles could be decimal degrees, but all of them also read as degrees, minutes and seconds"),
      {{{"--from-unit", "deg"}, tr("for decimal degrees")},
       {{"--from-unit", "packed-dms"}, tr("for D.MMSS")}});
}

}  // namespace

std::vector<std::string> options_for(const std::vector<Reading>& readings) {
  std::vector<std::string> options;
  for (const Reading& reading : readings) options.insert(options.end(), {"--columns", reading.text()});
  return options;
}

std::vector<double> Inquiry::numbers_in(std::size_t column) const {
  std::vector<double> numbers;
  for (const Row* row : probes) {
    const Coordinate number = read_coordinate(row->cell(column), Unit::m, table.sample.style);
    if (number.fault == nullptr) numbers.push_back(number.value);
  }
  return numbers;
}

void find_all_points(const Inquiry& inquiry, const std::vector<Candidate>& candidates, bool candidates_fit) {
  const Table& table = inquiry.table;
  std::vector<Reading>& readings = inquiry.layout.readings;
  const auto ordered = [&](const Reading& reading) {
    Reading found =
        reading.is_in_one_cell() ? cell_reading(inquiry, reading.x.column).value_or(reading) : reading;
    found.z = reading.z;
    return found;
  };
  const Reading first = ordered(candidates[0].reading);
  std::vector<Answer> rivals{answer_for(inquiry, first)};
  bool has_rival = false;
  for (const Candidate& other : candidates) {
    if (&other == candidates.data() || other.reading.is_in_one_cell()) continue;
    rivals.push_back(answer_for(inquiry, other.reading));
    const bool is_whole =
        table.sample.content(first.x.column).is_whole && table.sample.content(first.y.column).is_whole;
    has_rival = has_rival || other.reading.overlaps(first) || (inquiry.layout.by_position && is_whole);
  }
  if (has_rival && candidates_fit)
    inquiry.doubt(tr("the coordinates can be read in more than one way"), rivals);
  readings.push_back(first);

  for (std::size_t i = 1; i < table.options.columns.size(); ++i) {
    const auto reading = table.given_reading(table.options.columns[i]);
    if (!reading)
      throw DataError{inquiry.file, tr("the header does not have the columns {names}",
                                       {{"names", table.options.columns[i]}})};
    readings.push_back(ordered(*reading));
  }
  if (inquiry.is_given() || !candidates_fit) return;
  for (Reading reading : table.named_readings()) {
    if (first.is_misnamed && table.heading(reading.x.column).family == Family::letters) {
      std::swap(reading.x, reading.y);
      reading.is_misnamed = true;
    }
    if (is_free(inquiry, reading)) account_for_named(inquiry, reading);
  }
  for (std::size_t column = 0; column < table.sample.width; ++column) {
    if (const auto reading = inquiry.is_read(column) ? std::nullopt : cell_reading(inquiry, column))
      account_for_named(inquiry, *reading);
  }
  std::vector<Reading> others = table.positional_readings(true);
  std::stable_partition(others.begin(), others.end(), [&](const Reading& each) {
    return (each.x.column < each.y.column) == (first.x.column < first.y.column);
  });
  for (const Reading& reading : others) {
    if (is_free(inquiry, reading)) account_for_nameless(inquiry, reading);
  }
}

void check_coordinates(const Inquiry& inquiry) {
  for (const Reading& reading : inquiry.layout.readings) {
    check_headings(inquiry, reading, reading.x, Role::x);
    check_headings(inquiry, reading, reading.y, Role::y);
    if (!inquiry.table.has_angles()) continue;
    check_packing(inquiry, reading);
    if (inquiry.is_given() || reading.is_in_one_cell()) continue;
    check_angle(inquiry, reading, &Reading::x, Axis::longitude);
    check_angle(inquiry, reading, &Reading::y, Axis::latitude);
  }
}

}  // namespace proj_ign::points
