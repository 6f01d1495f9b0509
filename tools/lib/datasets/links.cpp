#include "datasets/links.h"

#include "base/encoding.h"
#include "datasets/crs/stated.h"
#include "datasets/formats.h"
#include "points/layout/headings.h"
#include "points/text/records.h"

namespace proj_ign::datasets {

std::map<std::string, std::string> new_headings(const Link& list) {
  constexpr std::size_t max_lines = 101;
  std::map<std::string, std::string> headings;
  const bool is_list = list.original && (list.original->format == &point_list_format ||
                                         list.original->format == &unknown_format);
  if (!is_list || !list.result || list.fate != Link::Fate::converted) return headings;
  const auto before = split(as_utf8(opening_of(list.original->path()).value_or("")), "\r\n");
  const auto after = split(as_utf8(opening_of(list.result->path()).value_or("")), "\r\n");
  std::vector<points::Cell> old_cells;
  std::vector<points::Cell> new_cells;
  for (std::size_t line = 0; line < std::min({before.size(), after.size(), max_lines}) && headings.empty();
       ++line) {
    const std::size_t first = before[line].find_first_of(";\t|");
    const points::Dialect dialect{first != npos                 ? before[line][first]
                                  : contains(before[line], ",") ? ','
                                                                : ' '};
    split_cells(before[line], dialect, old_cells);
    split_cells(after[line], dialect, new_cells);
    for (std::size_t i = 0; old_cells.size() == new_cells.size() && i < old_cells.size(); ++i) {
      const points::Role role = points::read_heading(old_cells[i].text).role;
      if (old_cells[i].text != new_cells[i].text &&
          (role == points::Role::x || role == points::Role::y || role == points::Role::height))
        headings.emplace(old_cells[i].text, new_cells[i].text);
    }
  }
  return headings;
}

}  // namespace proj_ign::datasets
