#include "datasets/layer_transform.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/wording.h"
#include "points/layout/layout.h"

namespace proj_ign::datasets {
namespace {

route::Request flat_request(const route::Crs& source, const route::Crs& target) {
  route::Request request{source, {target.horizontal}};
  if (source.horizontal.geometry == Geometry::geocentric)
    throw DatasetError{"not_converted",
                       tr("its coordinates are geocentric: convert them with `proj-ign transform`")};
  if (request.needs_epoch())
    throw DatasetError{"not_converted",
                       tr("ITRF coordinates need an epoch: convert them with `proj-ign transform --epoch`")};
  return request;
}

}  // namespace

bool is_height(double z) { return points::is_plausible_height(z) && z != -999; }

double LocalMap::x_scale() const { return std::hypot(east.x, east.y); }
double LocalMap::y_scale() const { return std::hypot(north.x, north.y); }

double LocalMap::turned(double degrees) const {
  const double radians = Angle::from_degrees(degrees).radians();
  const Vec3 image = std::cos(radians) * east + std::sin(radians) * north;
  return degrees + std::remainder(Angle::from_radians(std::atan2(image.y, image.x)).degrees() - degrees, 360);
}

LayerTransform::LayerTransform(const route::Crs& source, const route::Crs& wanted,
                               route::Elsewhere& elsewhere)
    : source_{source},
      target_{wanted},
      elsewhere_{elsewhere},
      flat_{flat_request(source, wanted), elsewhere} {
  const bool same_altitudes = source.altitudes && wanted.altitudes && source.altitudes->is(*wanted.altitudes);
  const bool same_ellipsoid = source.ellipsoidal && wanted.ellipsoidal && !moves_points_;
  if (source.has_heights() && wanted.has_heights() && !same_altitudes && !same_ellipsoid) {
    with_heights_.emplace(route::Request{source, wanted, true}, elsewhere);
    return;
  }
  target_ = {wanted.horizontal, source.altitudes, same_ellipsoid};
  // The code of a 3D system would say that the heights are above the ellipsoid.
  const registry::System* system = registry::system_of(wanted.horizontal.code);
  if (system == nullptr || !system->has_height || same_ellipsoid) return;
  for (const registry::System& flat : registry::systems()) {
    if (flat.usual_code != system->usual_code || flat.datum != system->datum || flat.has_height) continue;
    target_.horizontal = route::horizontal_of(flat);
    break;
  }
}

double LayerTransform::metres_per_unit() const {
  constexpr double metres_per_degree = 111'200;
  return gives_angles() ? target_.horizontal.unit * metres_per_degree : 1;
}

std::optional<LayerTransform::Refused> LayerTransform::run(const route::Route& route,
                                                           route::PointBlock& points) const {
  const auto scale = [&](double factor) {
    for (auto* axis : {&points.x, &points.y}) {
      for (std::size_t i = 0; factor != 1 && i < axis->size(); ++i) (*axis)[i] *= factor;
    }
  };
  scale(source_.horizontal.unit);
  route.run(points);
  scale(1 / target_.horizontal.unit);
  std::optional<Refused> first;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (points.refusals[i] == route::Refusal::none) continue;
    if (!first) first = {i, route.cause(points, i)};
    points.x[i] = points.y[i] = NAN;
  }
  return first;
}

/// The heights stay.
std::optional<LayerTransform::Refused> LayerTransform::move(route::PointBlock& points) const {
  if (!moves_points_) return std::nullopt;
  std::vector<double> heights = points.z;
  // A marker must not move the point.
  for (double& height : points.z) height = is_height(height) ? height : 0;
  auto refused = run(flat_, points);
  points.z = std::move(heights);
  return refused;
}

std::optional<LayerTransform::Refused> LayerTransform::apply(route::PointBlock& points,
                                                             bool has_heights) const {
  if (!has_heights || !with_heights_) return move(points);
  if (std::ranges::all_of(points.z, is_height)) return run(*with_heights_, points);
  std::array<std::vector<std::size_t>, 2> places;
  for (std::size_t i = 0; i < points.size(); ++i) places.at(is_height(points.z[i]) ? 1 : 0).push_back(i);
  std::optional<Refused> first;
  for (const std::vector<std::size_t>& which : places) {
    route::PointBlock part = points.some(which);
    const auto refused = &which == places.data() ? move(part) : run(*with_heights_, part);
    if (refused && !first) first = {which[refused->index], refused->cause};
    for (std::size_t i = 0; i < which.size(); ++i) {
      points.x[which[i]] = part.x[i];
      points.y[which[i]] = part.y[i];
      points.z[which[i]] = part.z[i];
    }
  }
  return first;
}

Vec3 LayerTransform::apply(Vertex vertex) const {
  route::PointBlock block{{vertex.position.x}, {vertex.position.y}, {vertex.position.z}};
  if (const auto refused = apply(block, vertex.has_height))
    throw DatasetError{"outside_area", refused->cause};
  return {block.x[0], block.y[0], block.z[0]};
}

LocalMap LayerTransform::around(Vec3 point) const {
  const double step = source_.horizontal.geometry == Geometry::geographic ? 1e-4 : 10;
  route::PointBlock block{{point.x, point.x + step, point.x}, {point.y, point.y, point.y + step}, {0, 0, 0}};
  if (const auto refused = move(block)) throw DatasetError{"outside_area", refused->cause};
  const auto along = [&](std::size_t i) {
    return Vec3{block.x[i] - block.x[0], block.y[i] - block.y[0]} / step;
  };
  return {along(1), along(2)};
}

const route::Operation& LayerTransform::operation_at(std::optional<Vec3> point) const {
  const route::Route& route = with_heights_ ? *with_heights_ : flat_;
  if (!point) return route.operation(0);
  route::PointBlock block{{point->x}, {point->y}, {0}};
  run(route, block);
  return route.operation(block.operations[0]);
}

ControlPoint control_point(const LayerTransform& transform, Vertex source, Vec3 found) {
  const Vec3 expected = transform.apply(source);
  const double gap =
      1000 * std::hypot(found.x - expected.x, found.y - expected.y) * transform.metres_per_unit();
  if (!(gap <= 1))
    throw DataError{
        tr("its control point was written {gap} mm from where it belongs", {{"gap", fixed(gap, 2)}})};
  return {source.position, found, gap};
}

}  // namespace proj_ign::datasets
