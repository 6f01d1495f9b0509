// Which column holds each point's height. Where heights are only copied, a doubt leaves them out.
#include <algorithm>
#include <cmath>
#include <functional>

#include "base/wording.h"
#include "points/layout/whole_row.h"
#include "points/text/geometry_cell.h"

namespace proj_ign::points {
namespace {

using Columns = std::vector<std::size_t>;

[[noreturn]] void doubt_height(const Inquiry& inquiry, const Reading& reading, const Columns& columns,
                               const std::string& question) {
  std::vector<Doubt::Answer> answers;
  for (const std::size_t column : columns) {
    std::vector<Reading> readings = inquiry.layout.readings;
    for (Reading& each : readings) each.z = each.x.column == reading.x.column ? column : each.z;
    answers.push_back({options_for(readings),
                       tr("for the height in {column}", {{"column", inquiry.layout.name_of(column)}})});
  }
  std::vector<Reading> all = inquiry.layout.readings;
  std::erase_if(all, [&](const Reading& each) { return each.x.column == reading.x.column; });
  for (const std::size_t column : columns) all.emplace_back(reading).z = column;
  if (columns.size() > 1) answers.push_back({options_for(all), tr("if they all hold heights")});
  inquiry.doubt(question, answers);
}

Columns one_of(const Inquiry& inquiry, const Reading& reading, const Columns& columns) {
  if (columns.size() <= 1) return columns;
  if (!inquiry.table.expected.needs_height) return {};
  doubt_height(inquiry, reading, columns, tr("the height could be in several columns"));
}

/// The number that follows the point. If heights are converted, nothing else may pass for it.
Columns height_after(const Inquiry& inquiry, const Reading& reading) {
  const Sample& sample = inquiry.table.sample;
  const std::size_t next = reading.columns().back() + 1;
  const auto is_height = [&](std::size_t column) {
    const auto numbers = inquiry.numbers_in(column);
    return 2 * static_cast<std::size_t>(std::ranges::count_if(numbers, is_plausible_height)) > numbers.size();
  };
  if (inquiry.is_read(next) || inquiry.numbers_in(next).empty()) return {};
  if (!inquiry.table.expected.needs_height) return is_height(next) ? Columns{next} : Columns{};
  if (!inquiry.table.heading(next).qualifier.empty())
    doubt_height(inquiry, reading, {next}, tr("no heading is that of a height"));
  Columns columns{next};
  for (std::size_t column = next + 1; column < sample.width && !inquiry.is_read(column); ++column) {
    const auto numbers = inquiry.numbers_in(column);
    const bool is_code = sample.content(column).is_whole && sample.content(next).has_decimals;
    const bool is_year = inquiry.table.expected.needs_epoch && std::ranges::all_of(numbers, is_epoch);
    if (is_height(column) && !is_code && !is_year) columns.push_back(column);
  }
  return one_of(inquiry, reading, columns);
}

/// "FE_amont" goes with "X_amont".
bool goes_with(const Heading& height, const Heading& x) {
  return height.qualifier == x.qualifier ||
         (!x.qualifier.empty() && cat('_', height.qualifier, '_').find(cat('_', x.qualifier, '_')) != npos);
}

/// Every column of altitudes, or the one of ellipsoidal heights.
Columns heights_by_name(const Inquiry& inquiry, const Reading& reading, Columns columns) {
  const Table& table = inquiry.table;
  const auto prefer = [&](const auto& wanted) {
    if (std::ranges::any_of(columns, wanted)) std::erase_if(columns, std::not_fn(wanted));
  };
  const std::string& qualifier = table.heading(reading.x.column).qualifier;
  const auto is_size = [&](std::size_t column) {
    return table.heading(column).may_be_a_size && !table.heading(column).qualifier.empty() &&
           table.heading(column).qualifier != qualifier;
  };
  if (inquiry.layout.readings.size() > 1) {
    const bool is_first = &reading == inquiry.layout.readings.data();
    std::erase_if(columns, [&](std::size_t column) {
      const auto is_its_own = [&](const Reading& each) {
        return goes_with(table.heading(column), table.heading(each.x.column));
      };
      return !is_its_own(reading) && (!is_first || std::ranges::any_of(inquiry.layout.readings, is_its_own));
    });
  }
  if (const route::Crs* source = table.expected.source)
    prefer([&](std::size_t column) { return !table.heading(column).stated_altitudes.contradicts(*source); });
  prefer(std::not_fn(is_size));
  // A plain Z could be of either kind, and so stays a rival.
  const HeightKind kind = table.expected.height;
  const auto is_of_kind = [&](std::size_t column) { return table.heading(column).height == kind; };
  if (kind != HeightKind::unknown && std::ranges::any_of(columns, is_of_kind)) {
    std::erase_if(columns, [&](std::size_t column) {
      const Heading& heading = table.heading(column);
      return heading.height != kind && (heading.may_be_a_size || heading.height != HeightKind::unknown);
    });
  } else if (kind != HeightKind::ellipsoidal) {
    prefer([&](std::size_t column) { return !table.heading(column).may_be_a_size; });
  }
  const auto is_altitude = [&](std::size_t column) {
    return !table.heading(column).may_be_a_size && table.heading(column).height != HeightKind::ellipsoidal;
  };
  if (kind != HeightKind::ellipsoidal && std::ranges::all_of(columns, is_altitude)) {
    if (!table.expected.needs_height && columns.size() > 1) columns.resize(1);
    return columns;
  }
  prefer([&](std::size_t column) { return !inquiry.numbers_in(column).empty(); });
  columns = one_of(inquiry, reading, columns);
  if (columns.empty() || !is_size(columns[0])) return columns;
  if (!table.expected.needs_height) return {};
  doubt_height(inquiry, reading, columns,
               tr("{column} may be the height of something else than the point",
                  {{"column", inquiry.layout.name_of(columns[0])}}));
}

/// Whether a column's numbers follow the heights of a reading, as the level of a pipe follows that of the
/// ground.
bool follows_heights(const Inquiry& inquiry, std::size_t column, std::size_t heights) {
  constexpr double deepest = 15;  // metres
  std::size_t both = 0;
  std::size_t close = 0;
  for (const Sample::Row* row : inquiry.probes) {
    const auto own = read_number(row->cell(column), inquiry.table.sample.style);
    const auto height = read_number(row->cell(heights), inquiry.table.sample.style);
    if (!own || !height || !is_height(*own) || !is_height(*height) || *own == 0) continue;
    ++both;
    close += std::abs(*own - *height) < std::min(deepest, std::abs(*height) * 0.6) ? 1 : 0;
  }
  return 2 * close > both;
}

/// What may be a height, and is not converted, stops the run; or has a note, if it is known to stay.
void account_for_other_heights(const Inquiry& inquiry) {
  const Table& table = inquiry.table;
  Layout& layout = inquiry.layout;
  const Reading& first = layout.readings[0];
  for (std::size_t column = 0; column < table.sample.width; ++column) {
    const Heading& heading = table.heading(column);
    if (inquiry.is_read(column) || heading.is_about || heading.may_be_a_size ||
        inquiry.numbers_in(column).empty())
      continue;
    const Argument name{"column", layout.name_of(column)};
    if (heading.role == Role::height && !heading.is_of_an_object) {
      layout.notes.push_back(
          {tr("the heights of {column} are left as they are", {name}), Note::Kind::warning});
    } else if (heading.role == Role::height ||
               (first.z && heading.role == Role::other && heading.quantity == Quantity::unknown &&
                !table.sample.content(column).is_whole && follows_heights(inquiry, column, *first.z))) {
      if (inquiry.is_given()) {
        layout.notes.push_back(
            {tr("the heights of {column} are left as they are", {name}), Note::Kind::warning});
        continue;
      }
      std::vector<Reading> all = layout.readings;
      all.emplace_back(first).z = column;
      inquiry.doubt(
          tr("{column} may hold more heights", {name}),
          {{options_for(all), tr("if it does")}, {options_for(layout.readings), tr("if it does not")}});
    }
  }
}

/// "Fe=33.10" or "radier Z=33.10", among the words of a cell.
void account_for_heights_in_words(const Inquiry& inquiry) {
  for (const Sample::Row* row : inquiry.rows) {
    const std::string_view text = row->record.text;
    std::size_t heights = 0;
    for (std::size_t sign = 0; (sign = text.find('=', sign + 1)) != npos;) {
      const std::string_view before = trim(text.substr(0, sign));
      const Heading label = read_heading(before.substr(before.find_last_of(" \t;,|?&\"") + 1));
      const bool is_level = label.role == Role::height && !label.may_be_a_size && text.find("://") > sign;
      heights += is_level && !leading_number(trim(text.substr(sign + 1))).empty() ? 1 : 0;
    }
    for (const Reading& reading : inquiry.layout.readings) {
      GeometryCell geometry;
      if (heights == 0 || !reading.is_in_one_cell() || !read_geometry(row->cell(reading.x.column), geometry))
        continue;
      for (const Vertex& vertex : geometry.vertices) heights -= heights > 0 && !vertex.height.empty() ? 1 : 0;
    }
    if (heights == 0) continue;
    return inquiry.layout.notes.push_back(
        {tr("line {line} has a height among its words, and such heights are left as they are",
            {{"line", row->line}}),
         Note::Kind::loss});
  }
}

void read_height_heading(const Inquiry& inquiry, Reading& reading) {
  const Heading& heading = inquiry.table.heading(reading.z.value_or(0));
  reading.height = heading.height;
  if (heading.stated_altitudes.says_something() && !reading.repeats_position)
    inquiry.layout.stated_altitudes = heading.stated_altitudes;
  if (heading.unit && !is_angle(*heading.unit)) reading.height_unit = *heading.unit;
  if (!heading.has_foreign_unit) return;
  if (inquiry.table.expected.needs_height)
    throw DataError{inquiry.file, inquiry.line,
                    tr("{column} is in a unit that cannot be read: give heights in metres",
                       {{"column", inquiry.layout.name_of(reading.z.value_or(0))}})};
  reading.z.reset();
}

Columns named_heights(const Inquiry& inquiry) {
  const Table& table = inquiry.table;
  const Layout& layout = inquiry.layout;
  Columns named;
  for (std::size_t column = 0; column < std::max(table.sample.width, layout.headings.size()); ++column) {
    const bool is_twin = std::ranges::any_of(layout.readings, [&](const Reading& reading) {
      return column < layout.headings.size() && table.heading(reading.x.column).by_twin &&
             key_of(layout.headings[column]) == 'z' + table.heading(reading.x.column).qualifier;
    });
    // "Côté" holds words.
    const bool has_words =
        inquiry.numbers_in(column).empty() &&
        std::ranges::any_of(inquiry.probes, [&](auto* row) { return !is_blank_value(row->cell(column)); });
    const bool is_plain_z = table.heading(column).qualifier.empty() &&
                            key_of(column < layout.headings.size() ? layout.headings[column] : "") != "cote";
    if ((table.heading(column).role == Role::height && !inquiry.is_read(column) &&
         (!has_words || is_plain_z)) ||
        is_twin)
      named.push_back(column);
  }
  // "Radier" may be a depth, and "Tampon" a diameter: one that does not follow the levels is asked about.
  const auto sureness = [&](std::size_t column) {
    const Heading& heading = table.heading(column);
    return std::tuple{!heading.may_be_a_size && !inquiry.numbers_in(column).empty(), !heading.is_of_an_object,
                      !table.sample.content(column).is_whole};
  };
  const std::size_t level = named.empty() ? 0 : std::ranges::max(named, {}, sureness);
  std::erase_if(named, [&](std::size_t column) {
    return table.heading(column).is_of_an_object && column != level && !inquiry.numbers_in(column).empty() &&
           !follows_heights(inquiry, column, level);
  });
  return named;
}

}  // namespace

void find_heights(const Inquiry& inquiry) {
  const Table& table = inquiry.table;
  Layout& layout = inquiry.layout;
  const bool is_geocentric = table.expected.geometry == Geometry::geocentric;
  Columns named = named_heights(inquiry);
  std::vector<Reading> more;
  for (Reading& reading : layout.readings) {
    const bool has_own =
        reading.is_in_one_cell() && table.sample.content(reading.x.column).has_vertex_heights;
    if (is_geocentric) reading.height_unit = reading.x.unit;
    if (!reading.z && !inquiry.is_given() && !has_own) {
      const bool is_nameless = layout.by_position && named.empty() && !reading.is_in_one_cell();
      for (const std::size_t column :
           is_nameless ? height_after(inquiry, reading) : heights_by_name(inquiry, reading, named)) {
        (reading.z ? more.emplace_back(reading) : reading).z = column;
        std::erase(named, column);
      }
    }
    layout.has_heights = layout.has_heights || reading.z || has_own;
  }
  std::ranges::copy(more, std::back_inserter(layout.readings));
  for (Reading& reading : layout.readings) {
    reading.repeats_position = std::any_of(layout.readings.data(), &reading, [&](const Reading& other) {
      return other.x.column == reading.x.column;
    });
    if (reading.z && !is_geocentric) read_height_heading(inquiry, reading);
  }
  std::stable_partition(layout.readings.begin(), layout.readings.end(),
                        std::not_fn(&Reading::repeats_position));
  if (!table.expected.needs_height || is_geocentric) return;
  account_for_other_heights(inquiry);
  if (table.expected.changes_heights) account_for_heights_in_words(inquiry);
}

}  // namespace proj_ign::points
