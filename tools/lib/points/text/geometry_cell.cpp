#include "points/text/geometry_cell.h"

#include <algorithm>
#include <array>

#include "base/text.h"
#include "points/text/numbers.h"

namespace proj_ign::points {
namespace {

std::vector<std::string_view> items_of(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> items;
  while (!text.empty() && items.size() < 6) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (const auto item = trim(text.substr(0, end)); !item.empty()) items.push_back(item);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return items;
}

bool add_vertex(const std::vector<std::string_view>& numbers, bool has_measure, GeometryCell& geometry) {
  if (numbers.size() < 2 || numbers.size() > 4 ||
      !std::ranges::all_of(numbers, [](auto text) { return parse_number(text).has_value(); }))
    return false;
  const bool has_height = numbers.size() == 4 || (numbers.size() == 3 && !has_measure);
  geometry.vertices.push_back({numbers[0], numbers[1], has_height ? numbers[2] : std::string_view{}});
  return true;
}

bool is_balanced(std::string_view text, char opening, char closing) {
  return std::ranges::count(text, opening) == std::ranges::count(text, closing);
}

bool read_wkt(std::string_view text, GeometryCell& geometry) {
  if (lower(text.substr(0, 5)) == "srid=" && text.find(';') != npos) {
    geometry.srid = text.substr(5, text.find(';') - 5);
    text.remove_prefix(text.find(';') + 1);
  }
  constexpr std::array kinds{
      "point",         "linestring",   "polygon",  "multi", "geometrycollection", "circularstring",
      "compoundcurve", "curvepolygon", "triangle", "tin",   "polyhedralsurface"};
  const std::string head = lower(trim(text.substr(0, std::min<std::size_t>(text.find('('), 40))));
  if (std::ranges::none_of(kinds, [&](auto kind) { return head.starts_with(kind); })) return false;
  if (text.find('(') == npos) return head.ends_with(" empty");
  if (!text.ends_with(')') || !is_balanced(text, '(', ')')) return false;
  bool has_measure = false;
  while (!text.empty()) {
    const std::size_t end = text.find_first_of("(),");
    const std::string_view item = trim(text.substr(0, end));
    if (text[end] == '(' || lower(item).ends_with("empty")) {
      if (std::ranges::any_of(item, is_digit)) return false;
      if (!item.empty()) has_measure = lower(item).ends_with('m');
    } else if (!item.empty() && !add_vertex(items_of(item, " \t\r\n"), has_measure, geometry)) {
      return false;
    }
    text.remove_prefix(end + 1);
  }
  return true;
}

/// A bbox or a crs would stay behind, and tell a lie.
bool read_geojson(std::string_view text, GeometryCell& geometry) {
  if (text.find("coordinates") == npos || text.find("bbox") != npos || text.find("properties") != npos ||
      !text.ends_with('}') || !is_balanced(text, '[', ']'))
    return false;
  for (std::size_t start = text.find('['); start != npos; start = text.find('[', start + 1)) {
    const std::size_t end = text.find_first_of("[]{", start + 1);
    if (end == npos) return false;
    const std::string_view inside = trim(text.substr(start + 1, end - start - 1));
    if (text[end] == ']' && !inside.empty() && !add_vertex(items_of(inside, ","), false, geometry))
      return false;
  }
  return true;
}

bool read_bare_pair(std::string_view text, GeometryCell& geometry) {
  if (text.size() > 100 || read_number(text, {','}) || read_number(text, {'.'})) return false;
  if (text.find_first_of("[(") == 0 && text.find_last_of("])") == text.size() - 1)
    text = text.substr(1, text.size() - 2);
  const auto is_coordinate = [](std::string_view item) {
    const bool is_fine = item.find_first_of(".,\xB0") != npos || std::ranges::count_if(item, is_digit) >= 5;
    return is_fine && std::ranges::any_of(item, is_digit) &&
           item.find_first_not_of("0123456789+-.,'\" NSEWO\xC2\xB0") == npos;
  };
  for (const std::string_view separators : {";", "/", ",", " \t"}) {
    auto items = items_of(text, separators);
    for (std::string_view& item : items) item.remove_suffix(item.ends_with(',') ? 1 : 0);
    if (items.size() < 2 || items.size() > 3 || !is_coordinate(items[0]) || !is_coordinate(items[1]))
      continue;
    if (separators == "," && (items[0].find(' ') != npos || items[1].find(' ') != npos) &&
        text.find('.') == npos)
      continue;
    if (items.size() == 3 && !read_number(items[2], {})) continue;
    geometry.is_bare = true;
    geometry.vertices.push_back({items[0], items[1], items.size() == 3 ? items[2] : std::string_view{}});
    return true;
  }
  return false;
}

}  // namespace

bool read_geometry(std::string_view cell, GeometryCell& geometry) {
  geometry.is_bare = false;
  geometry.srid = {};
  geometry.vertices.clear();
  if (cell.size() < 5) return false;
  if (cell[0] == '{') return read_geojson(cell, geometry);
  return read_wkt(cell, geometry) || (geometry.vertices.empty() && read_bare_pair(cell, geometry));
}

}  // namespace proj_ign::points
