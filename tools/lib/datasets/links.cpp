#include "datasets/links.h"

#include "base/encoding.h"
#include "datasets/crs/stated.h"
#include "points/text/records.h"

namespace proj_ign::datasets {

std::string new_heading(const Link& list, const std::string& heading) {
  constexpr std::size_t max_lines = 101;
  if (!list.original || !list.result || list.fate != Link::Fate::converted) return heading;
  const auto before = split(as_utf8(opening_of(list.original->path()).value_or("")), "\r\n");
  const auto after = split(as_utf8(opening_of(list.result->path()).value_or("")), "\r\n");
  std::vector<points::Cell> old_cells;
  std::vector<points::Cell> new_cells;
  for (std::size_t line = 0; line < std::min({before.size(), after.size(), max_lines}); ++line) {
    for (const char separator : {';', '\t', ',', '|', ' '}) {
      split_cells(before[line], {separator}, old_cells);
      split_cells(after[line], {separator}, new_cells);
      for (std::size_t i = 0; old_cells.size() == new_cells.size() && i < old_cells.size(); ++i) {
        if (old_cells[i].text == heading) return cat(new_cells[i].text);
      }
    }
  }
  return heading;
}

}  // namespace proj_ign::datasets
