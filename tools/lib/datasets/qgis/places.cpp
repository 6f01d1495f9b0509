#include "datasets/qgis/places.h"

#include <cmath>

#include "datasets/editing/bounds.h"
#include "datasets/editing/xml_tree.h"
#include "points/text/geometry_cell.h"
#include "route/locator.h"

namespace proj_ign::datasets::qgis {
namespace {

/// In the order of a Box.
constexpr std::array side_names{"xmin", "ymin", "xmax", "ymax"};

Vec3 middle_of(const Box& box) { return {(box.west + box.east) / 2, (box.south + box.north) / 2}; }

}  // namespace

std::optional<Box> extent_in(pugi::xml_node element) {
  std::array<double, 4> sides{};
  for (std::size_t i = 0; const char* name : side_names) {
    const auto side = parse_number(
        trim(!element.attribute(name).empty() ? element.attribute(name).value() : element.child_value(name)));
    if (!side || std::abs(*side) > 1e10) return std::nullopt;
    sides.at(i++) = *side;
  }
  const Box box{sides[0], sides[1], sides[2], sides[3]};
  return box == Box{} ? std::nullopt : std::optional{box};
}

void set_extent(pugi::xml_node element, const Box& extent) {
  const std::array sides{extent.west, extent.south, extent.east, extent.north};
  for (std::size_t i = 0; const char* name : side_names) {
    const std::string text = shortest(sides.at(i++));
    !element.attribute(name).empty() ? set_attribute(element, name, text)
                                     : set_text(element.child(name), text);
  }
}

std::optional<Vec3> Mover::point(Vec3 point) const {
  route::PointBlock block{{point.x}, {point.y}, {0}};
  return transform_->apply(block, false) ? std::nullopt : std::optional{Vec3{block.x[0], block.y[0]}};
}

Vec3 Mover::roughly(Vec3 point) const {
  const route::Horizontal& from = transform_->source().horizontal;
  const route::Horizontal& to = transform_->target().horizontal;
  Vec3 place = route::Locator{from}.locate(from.unit * point);
  route::Locator{to}.coordinates({&place.x, 1}, {&place.y, 1}, {&place.z, 1});
  return place / to.unit;
}

LocalMap Mover::around(Vec3 point) const {
  const double step = transform_->source().horizontal.geometry == Geometry::geographic ? 1e-4 : 10;
  const Vec3 start = roughly(point);
  return {(roughly(point + Vec3{step, 0}) - start) / step, (roughly(point + Vec3{0, step}) - start) / step};
}

Box Mover::view(const Box& view) const {
  const Vec3 old = middle_of(view);
  const Vec3 middle = point(old).value_or(roughly(old));
  const bool keeps_unit = !transform_->changes_unit() && !transform_->gives_angles();
  const Vec3 half = (keeps_unit ? 1 : around(old).y_scale()) * (Vec3{view.east, view.north} - old);
  return std::isfinite(middle.x + half.x)
             ? Box{middle.x - half.x, middle.y - half.y, middle.x + half.x, middle.y + half.y}
             : view;
}

Box Mover::hull(const Box& extent) const {
  constexpr int steps = 8;
  Bounds bounds;
  for (int i = 0; i <= steps; ++i) {
    for (int j = 0; j <= steps; ++j) {
      const Vec3 old{std::lerp(extent.west, extent.east, 1.0 * i / steps),
                     std::lerp(extent.south, extent.north, 1.0 * j / steps)};
      const auto exact = point(old);
      const Vec3 moved = exact ? *exact : roughly(old);
      bounds.add(moved.x, moved.y);
    }
  }
  return bounds.is_empty() ? extent : bounds.box();
}

double Mover::rotation(double degrees, const Box& view) const {
  const double turn = degrees == 0 ? 0 : around(middle_of(view)).turned(0);
  return std::isfinite(turn) ? degrees + turn : degrees;
}

std::optional<std::string> Mover::geometry(const std::string& wkt) const {
  points::GeometryCell cell;
  if (!read_geometry(wkt, cell) || cell.form != points::GeometryCell::Form::text) return std::nullopt;
  std::string text;
  const char* copied = wkt.data();
  for (const points::Vertex& vertex : cell.vertices) {
    const auto moved =
        point({parse_number(vertex.first).value_or(NAN), parse_number(vertex.second).value_or(NAN)});
    if (!moved) return std::nullopt;
    text.append(copied, vertex.first.data()).append(cat(moved->x, ' ', moved->y));
    copied = vertex.second.data() + vertex.second.size();
  }
  return text.append(copied, wkt.data() + wkt.size());
}

}  // namespace proj_ign::datasets::qgis
