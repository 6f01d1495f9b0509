#include "points/text/geometry_cell.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/text.h"
#include "files/remark.h"
#include "files/wkb.h"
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
    geometry.form = GeometryCell::Form::bare;
    geometry.vertices.push_back({items[0], items[1], items.size() == 3 ? items[2] : std::string_view{}});
    return true;
  }
  return false;
}

bool read_hexadecimal_wkb(std::string_view text, GeometryCell& geometry) {
  if (text.starts_with("\\x") || text.starts_with("0x")) text.remove_prefix(2);
  constexpr std::size_t shortest_geometry = 18;
  if (text.size() < shortest_geometry || text.size() % 2 != 0 ||
      !(text.starts_with("01") || text.starts_with("00")))
    return false;
  const std::string bytes = bytes_of_hexadecimal(text);
  BinaryReader reader{bytes};
  std::vector<VertexRun> runs;
  std::vector<std::size_t> codes;
  try {
    find_ewkb_runs(reader, runs, codes);
  } catch (const DatasetError&) {
    return false;
  }
  geometry.order = bytes[0] == 1 ? std::endian::little : std::endian::big;
  if (reader.offset != bytes.size() || codes.size() > 1 ||
      std::ranges::any_of(runs, [&](const VertexRun& run) { return run.order != geometry.order; }))
    return false;
  geometry.form = GeometryCell::Form::binary;
  geometry.has_capitals = text.find_first_of("abcdef") == npos;
  if (!codes.empty()) geometry.srid = text.substr(2 * codes[0], 8);
  for (const VertexRun& run : runs) {
    for (std::size_t i = 0, at = 2 * run.offset; i < run.count; ++i, at += 2 * run.stride)
      geometry.vertices.push_back(
          {text.substr(at, 16), text.substr(at + 16, 16), text.substr(at + 32, run.z_offset != 0 ? 16 : 0)});
  }
  return true;
}

template <class Value>
std::string hexadecimal_of(Value value, const GeometryCell& geometry) {
  std::string bytes(sizeof value, '\0');
  store(bytes.data(), value, geometry.order);
  std::string text = hexadecimal(bytes);
  for (char& letter : text)
    letter = geometry.has_capitals && letter >= 'a' ? static_cast<char>(letter - 'a' + 'A') : letter;
  return text;
}

}  // namespace
std::string_view leading_number(std::string_view text) {
  const auto digits_from = [&](std::size_t at) {
    return std::min(text.find_first_not_of("0123456789", at), text.size());
  };
  const std::size_t start = text.starts_with('+') ? 1 : minus_length(text);
  std::size_t end = digits_from(start);
  if (end == start) return {};
  for (const bool is_grouped = end - start <= 3; is_grouped;) {
    const std::size_t next = end + space_length(text.substr(end));
    if (next == end || digits_from(next) != next + 3) break;
    end = next + 3;
  }
  if (text.substr(end).find_first_of(".,") == 0 && digits_from(end + 1) > end + 1) end = digits_from(end + 1);
  return text.substr(0, end);
}

std::size_t axis_of_label(std::string_view label) {
  constexpr std::array<std::string_view, 3> labels{" x e est east easting lon long longitude ",
                                                   " y n nord north northing lat latitude ",
                                                   " z alt alti altitude "};
  const std::string word = cat(' ', lower(label), ' ');
  return static_cast<std::size_t>(
      std::ranges::find_if(labels, [&](auto own) { return own.find(word) != npos; }) - labels.begin());
}

std::string GeometryCell::number_in(std::string_view part) const {
  return form != Form::binary || part.empty()
             ? cat(part)
             : shortest(load<double>(bytes_of_hexadecimal(part).data(), order));
}

std::string GeometryCell::code() const {
  return form != Form::binary || srid.empty()
             ? cat(srid)
             : cat(load<std::uint32_t>(bytes_of_hexadecimal(srid).data(), order));
}

std::string GeometryCell::binary(double value) const { return hexadecimal_of(value, *this); }
std::string GeometryCell::binary_code(std::uint32_t value) const { return hexadecimal_of(value, *this); }

bool read_labelled_points(std::string_view text, GeometryCell& geometry) {
  constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_";
  // The numbers of a link are in the system that its site expects.
  if (text.find("://") != npos || text.find("www.") != npos) return false;
  std::vector<Vertex>& vertices = geometry.vertices;
  for (std::size_t sign = 0; (sign = text.find_first_of("=:", sign + 1)) != npos;) {
    const std::string_view before = text.substr(0, text.find_last_not_of(" \t", sign - 1) + 1);
    const std::string_view label = before.substr(before.find_last_not_of(letters) + 1);
    const std::string_view after =
        text.substr(std::min(text.find_first_not_of(" \t", sign + 1), text.size()));
    const std::string_view number = leading_number(after);
    const std::size_t axis = number.empty() || label.empty() ? 3 : axis_of_label(label);
    if (axis == 3) continue;
    // The start of 48°23'24" is not its value.
    if (after.substr(number.size()).starts_with("°") ||
        after.substr(number.size()).find_first_of("\xB0:'d") == 0)
      return false;
    const auto part = std::array{&Vertex::first, &Vertex::second, &Vertex::height}[axis];
    if (vertices.empty() || !(vertices.back().*part).empty()) vertices.emplace_back();
    vertices.back().*part = number;
    if (axis < 2) (axis == 0 ? vertices.back().first_label : vertices.back().second_label) = label;
  }
  geometry.form = GeometryCell::Form::labelled;
  return !vertices.empty() && std::ranges::none_of(vertices, [](const Vertex& each) {
    return each.first.empty() || each.second.empty();
  });
}

bool read_geometry(std::string_view cell, GeometryCell& geometry) {
  geometry.form = GeometryCell::Form::text;
  geometry.srid = {};
  geometry.vertices.clear();
  if (cell.size() < 5) return false;
  if (cell[0] == '{') return read_geojson(cell, geometry);
  if (read_wkt(cell, geometry)) return true;
  return geometry.vertices.empty() && geometry.srid.empty() &&
         (read_hexadecimal_wkb(cell, geometry) || read_bare_pair(cell, geometry) ||
          read_labelled_points(cell, geometry));
}

}  // namespace proj_ign::points
