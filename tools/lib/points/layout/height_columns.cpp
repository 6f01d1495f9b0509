// Which column holds each point's height. Where heights are only copied, a doubt leaves them out.
#include <algorithm>

#include "base/wording.h"
#include "points/layout/whole_row.h"

namespace proj_ign::points {
namespace {

using Columns = std::vector<std::size_t>;

[[noreturn]] void doubt_height(const Inquiry& inquiry, const Reading& reading, const Columns& columns,
                               const std::string& question) {
  std::vector<Doubt::Answer> answers;
  for (const std::size_t column : columns) {
    Doubt::Answer& answer = answers.emplace_back(
        Doubt::Answer{{}, tr("for the height in {column}", {{"column", inquiry.layout.name_of(column)}})});
    for (Reading each : inquiry.layout.readings) {
      if (each.x.column == reading.x.column) each.z = column;
      answer.options.insert(answer.options.end(), {"--columns", each.text()});
    }
  }
  inquiry.doubt(question, answers);
}

std::optional<std::size_t> one_of(const Inquiry& inquiry, const Reading& reading, const Columns& columns) {
  if (columns.size() == 1) return columns[0];
  if (columns.empty() || !inquiry.table.expected.needs_height) return std::nullopt;
  doubt_height(inquiry, reading, columns, tr("the height could be in several columns; choose with"));
}

/// The number that follows the point. If heights are converted, nothing else may pass for it.
std::optional<std::size_t> height_after(const Inquiry& inquiry, const Reading& reading) {
  const Sample& sample = inquiry.table.sample;
  const std::size_t next = reading.columns().back() + 1;
  const auto is_height = [&](std::size_t column) {
    const auto numbers = inquiry.numbers_in(column);
    return 2 * static_cast<std::size_t>(std::ranges::count_if(numbers, is_plausible_height)) > numbers.size();
  };
  if (inquiry.is_read(next) || inquiry.numbers_in(next).empty()) return std::nullopt;
  if (!inquiry.table.expected.needs_height) return is_height(next) ? std::optional{next} : std::nullopt;
  if (!inquiry.table.heading(next).qualifier.empty())
    doubt_height(inquiry, reading, {next}, tr("no heading is that of a height; choose with"));
  Columns columns{next};
  for (std::size_t column = next + 1; column < sample.width && !inquiry.is_read(column); ++column) {
    const auto numbers = inquiry.numbers_in(column);
    const bool is_code = sample.content(column).is_whole && sample.content(next).has_decimals;
    const bool is_year = inquiry.table.expected.needs_epoch && std::ranges::all_of(numbers, is_epoch);
    if (is_height(column) && !is_code && !is_year) columns.push_back(column);
  }
  return one_of(inquiry, reading, columns);
}

std::optional<std::size_t> height_by_name(const Inquiry& inquiry, const Reading& reading, Columns columns) {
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
        return table.heading(each.x.column).qualifier == table.heading(column).qualifier;
      };
      return !is_its_own(reading) && (!is_first || std::ranges::any_of(inquiry.layout.readings, is_its_own));
    });
  }
  prefer([&](std::size_t column) { return !inquiry.numbers_in(column).empty(); });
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
  const auto column = one_of(inquiry, reading, columns);
  if (!column || !is_size(*column)) return column;
  if (!table.expected.needs_height) return std::nullopt;
  doubt_height(inquiry, reading, columns,
               tr("{column} may be the height of something else than the point; choose with",
                  {{"column", inquiry.layout.name_of(*column)}}));
}

}  // namespace

void find_heights(const Inquiry& inquiry) {
  const Table& table = inquiry.table;
  Columns named;
  for (std::size_t column = 0; column < std::max(table.sample.width, inquiry.layout.headings.size());
       ++column) {
    const Heading& heading = table.heading(column);
    const bool is_twin = std::ranges::any_of(inquiry.layout.readings, [&](const Reading& reading) {
      return column < inquiry.layout.headings.size() && table.heading(reading.x.column).by_twin &&
             key_of(inquiry.layout.headings[column]) == 'z' + table.heading(reading.x.column).qualifier;
    });
    if ((heading.role == Role::height && !inquiry.is_read(column)) || is_twin) named.push_back(column);
  }
  for (Reading& reading : inquiry.layout.readings) {
    const Content& content = table.sample.content(reading.x.column);
    const bool has_own = reading.is_in_one_cell() && content.has_vertex_heights;
    if (table.expected.geometry == Geometry::geocentric) reading.height_unit = reading.x.unit;
    if (!reading.z && !inquiry.is_given() && !has_own) {
      const bool is_nameless = inquiry.layout.by_position && named.empty() && !reading.is_in_one_cell();
      reading.z = is_nameless ? height_after(inquiry, reading) : height_by_name(inquiry, reading, named);
      if (reading.z) std::erase(named, *reading.z);
    }
    inquiry.layout.has_heights = inquiry.layout.has_heights || reading.z || has_own;
    if (!reading.z || table.expected.geometry == Geometry::geocentric) continue;
    const Heading& heading = table.heading(*reading.z);
    reading.height = heading.height;
    if (heading.unit && !is_angle(*heading.unit)) reading.height_unit = *heading.unit;
    if (!heading.has_foreign_unit) continue;
    if (table.expected.needs_height)
      throw DataError{inquiry.file, inquiry.line,
                      tr("{column} is in a unit that cannot be read: give heights in metres",
                         {{"column", inquiry.layout.name_of(*reading.z)}})};
    reading.z.reset();
  }
}

}  // namespace proj_ign::points
