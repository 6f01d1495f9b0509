#include "grid/catalogue.h"

#include <algorithm>
#include <cmath>

#include "base/files.h"
#include "base/locations.h"
#include "base/text.h"

namespace proj_ign {
namespace {

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

CatalogueEntry entry_from(const std::vector<std::string_view>& names,
                          const std::vector<std::string_view>& cells) {
  const auto text = [&](std::string_view name) {
    const std::string_view cell =
        cells.at(static_cast<std::size_t>(std::ranges::find(names, name) - names.begin()));
    return std::string{cell == "-" ? "" : cell};
  };
  const auto number = [&](std::string_view name) { return parse_number(text(name)).value_or(0); };
  const auto datum = [&](std::string_view name) {
    return text(name).starts_with("EPSG:") ? Datum{"", text(name)} : Datum{text(name)};
  };
  const std::string interpolation = text("interpolation");
  const auto window = interpolation.starts_with("spline") ? parse_number(interpolation.substr(6)) : 0;
  return {text("name"),
          text("kind") == "geocentric" ? GridKind::geocentric_translation : GridKind::vertical,
          text("kind") == "offset",
          {number("west"), number("south"), number("east"), number("north")},
          static_cast<std::size_t>(number("columns")),
          static_cast<std::size_t>(number("rows")),
          datum("from"),
          datum("to"),
          text("nodes_in"),
          static_cast<std::size_t>(window.value_or(0)),
          text("area"),
          text("fingerprints")};
}

}  // namespace

bool CatalogueEntry::fits(const Grid& grid) const {
  const Box found = Box::of(grid.lattice);
  if (grid.kind != kind) return false;
  if (columns == 0) {
    return found.west <= extent.west && found.south <= extent.south && found.east >= extent.east &&
           found.north >= extent.north;
  }
  constexpr double rounding = 1e-5;  // degrees
  return grid.lattice.columns == columns && grid.lattice.rows == rows &&
         std::max({std::abs(found.west - extent.west), std::abs(found.south - extent.south),
                   std::abs(found.east - extent.east), std::abs(found.north - extent.north)}) < rounding;
}

Catalogue read_catalogue() {
  const auto path = bundled_grid_folder() / "catalogue.tsv";
  const std::string text = read_file(path, 1U << 20U);
  Catalogue entries;
  std::vector<std::string_view> names;
  std::size_t number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    if (trim(line).empty() || line.starts_with('#')) continue;
    const auto cells = split(trim(line), '\t');
    if (names.empty()) {
      names = cells;
    } else if (cells.size() == names.size()) {
      entries.push_back(entry_from(names, cells));
    } else {
      throw DataError{path, number, cat(cells.size(), " columns, expected ", names.size())};
    }
  }
  return entries;
}

const CatalogueEntry* entry_named(const Catalogue& catalogue, const std::string& name) {
  const auto found = std::ranges::find(catalogue, lower(name), &CatalogueEntry::name);
  return found == catalogue.end() ? nullptr : &*found;
}

}  // namespace proj_ign
