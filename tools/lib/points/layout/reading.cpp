#include "points/layout/reading.h"

#include <algorithm>

#include "base/message.h"

namespace proj_ign::points {
namespace {

Coordinate on_axis(Coordinate read, Axis axis) {
  if (read.fault != nullptr || read.axis == Axis::unknown || read.axis == axis) return read;
  return {.fault = axis == Axis::longitude ? translatable("{cell} is not a longitude")
                                           : translatable("{cell} is not a latitude")};
}

}  // namespace

std::vector<std::size_t> Field::columns() const {
  std::vector<std::size_t> all{column};
  all.insert(all.end(), parts.begin(), parts.end());
  if (hemisphere) all.push_back(*hemisphere);
  return all;
}

std::string Field::text() const {
  std::string numbers;
  for (const std::size_t each : columns()) numbers += cat(numbers.empty() ? "" : "+", each + 1);
  return numbers;
}

std::vector<std::size_t> Reading::columns() const {
  std::vector<std::size_t> all = x.columns();
  if (!is_in_one_cell()) std::ranges::copy(y.columns(), std::back_inserter(all));
  std::ranges::sort(all);
  return all;
}

bool Reading::overlaps(const Reading& other) const {
  const auto own = columns();
  return std::ranges::find_first_of(own, other.columns()) != own.end();
}

std::string Reading::text() const {
  return cat(x.text(), is_in_one_cell() && !z ? "" : ',' + y.text(), z ? cat(',', *z + 1) : "");
}

Coordinate read_field(std::span<const Cell> cells, const Field& field, Axis axis, NumberStyle style) {
  std::string_view text = cell_at(cells, field.column);
  std::string whole;
  if (!field.is_one_cell() && !text.empty()) {
    whole = cat(text, !field.parts.empty() && is_digit(text.back()) ? "°" : "");
    for (const std::size_t part : field.parts) {
      if (cell_at(cells, part).empty())
        return {.fault = translatable("{cell} lacks its minutes or its seconds")};
      whole += cat(' ', cell_at(cells, part));
    }
    if (field.hemisphere) {
      const char letter = hemisphere_in(cell_at(cells, field.hemisphere));
      if (letter == 0) return {.fault = translatable("{cell} lacks its hemisphere")};
      whole += cat(' ', letter);
    }
    text = whole;
  }
  Coordinate read = on_axis(read_coordinate(text, field.unit, style), axis);
  if (!field.is_reversed || read.axis != Axis::unknown) return read;
  if (read.value < 0)
    return {.fault = translatable("{cell} is negative, under a heading that says west or south")};
  read.value = -read.value;
  return read;
}

std::pair<Coordinate, Coordinate> read_vertex(const Vertex& vertex, const Reading& reading,
                                              const GeometryCell& geometry) {
  const auto read = [&](std::string_view part, Axis axis) {
    const std::string text = geometry.number_in(part);
    return on_axis(
        read_coordinate(text, reading.x.unit, {text.find(',') == std::string_view::npos ? '.' : ','}), axis);
  };
  const bool swapped = geometry.is_bare() && reading.has_y_first;
  return {read(swapped ? vertex.second : vertex.first, Axis::longitude),
          read(swapped ? vertex.first : vertex.second, Axis::latitude)};
}

std::optional<Vec3> read_point(std::span<const Cell> cells, const Reading& reading, NumberStyle style,
                               bool with_z) {
  Coordinate x;
  Coordinate y;
  if (reading.is_in_one_cell()) {
    GeometryCell geometry;
    if (!read_geometry(cell_at(cells, reading.x.column), geometry) || geometry.vertices.empty())
      return std::nullopt;
    std::tie(x, y) = read_vertex(geometry.vertices[0], reading, geometry);
  } else {
    x = read_field(cells, reading.x, Axis::longitude, style);
    if (x.fault == nullptr) y = read_field(cells, reading.y, Axis::latitude, style);
  }
  const Coordinate z =
      with_z ? read_coordinate(cell_at(cells, reading.z), reading.x.unit, style) : Coordinate{};
  if (x.fault != nullptr || y.fault != nullptr || z.fault != nullptr) return std::nullopt;
  return Vec3{x.value, y.value, z.value};
}

}  // namespace proj_ign::points
