#include "migrate/carrier.h"

#include <cmath>

#include "base/error.h"
#include "base/wording.h"
#include "points/layout.h"

namespace proj_ign::migrate {
namespace {

route::Request flat_request(const route::Crs& source, const route::Crs& target) {
  route::Request request{source, {target.horizontal}};
  if (source.horizontal.geometry == Geometry::geocentric)
    throw DataError{tr("its coordinates are geocentric: convert them with `proj-ign transform`")};
  if (request.needs_epoch())
    throw DataError{tr("ITRF coordinates need an epoch: convert them with `proj-ign transform --epoch`")};
  return request;
}

std::string point_text(Vec3 point, const route::Horizontal& system) {
  const int decimals = system.geometry == Geometry::geographic ? 9 : 4;
  return cat(fixed(point.x, decimals), ' ', fixed(point.y, decimals));
}

}  // namespace

bool is_same_system(const route::Horizontal& one, const route::Horizontal& other) {
  const auto usual = [](const route::Horizontal& system) {
    const registry::System* known = registry::system_of(system.code);
    return known != nullptr ? cat(known->usual_code) : system.code + system.definition;
  };
  return usual(one) == usual(other);
}

void describe_operation(const route::Operation& operation, Entry& entry) {
  entry.route = operation.name;
  entry.grids = joined(operation.grids(), ", ");
  entry.accuracy = operation.accuracy ? rounded(*operation.accuracy, 3) : "";
}

Carrier::Carrier(const route::Crs& source, const route::Crs& wanted, route::Elsewhere& elsewhere)
    : source_{source},
      target_{wanted},
      elsewhere_{elsewhere},
      flat_{flat_request(source, wanted), elsewhere} {
  const bool same_altitudes = source.altitudes && wanted.altitudes && source.altitudes->is(*wanted.altitudes);
  if (source.has_heights() && wanted.has_heights() && !same_altitudes) {
    with_heights_.emplace(route::Request{source, wanted, true}, elsewhere);
  } else {
    target_ = {wanted.horizontal, source.altitudes};
  }
}

bool Carrier::moves_points() const { return !is_same_system(source_.horizontal, target_.horizontal); }

std::optional<Carrier::Refused> Carrier::carry(route::PointBlock& points, bool has_heights) const {
  const bool converts = has_heights && with_heights_;
  const route::Route& route = converts ? *with_heights_ : flat_;
  std::vector<double> heights = converts ? std::vector<double>{} : points.z;
  for (std::size_t i = 0; i < points.size(); ++i) {
    points.x[i] *= source_.horizontal.unit;
    points.y[i] *= source_.horizontal.unit;
    // A stand-in for an unknown height, such as -9999, must not move the point.
    if (!converts && !points::is_plausible_height(points.z[i])) points.z[i] = 0;
  }
  route.run(points);
  if (!converts) points.z = std::move(heights);
  std::optional<Refused> first;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const bool is_refused = points.refusals[i] != route::Refusal::none;
    if (is_refused && !first) first = {i, route.cause(points, i)};
    points.x[i] = is_refused ? NAN : points.x[i] / target_.horizontal.unit;
    points.y[i] = is_refused ? NAN : points.y[i] / target_.horizontal.unit;
  }
  return first;
}

Vec3 Carrier::carry(Vec3 point, bool has_height) const {
  route::PointBlock block{{point.x}, {point.y}, {point.z}};
  if (const auto refused = carry(block, has_height)) throw DataError{refused->cause};
  return {block.x[0], block.y[0], block.z[0]};
}

void Carrier::describe(Entry& entry, std::optional<Vec3> point) const {
  if (!point) return;
  const route::Route& route = with_heights_ ? *with_heights_ : flat_;
  route::PointBlock block{{point->x * source_.horizontal.unit}, {point->y * source_.horizontal.unit}, {0}};
  route.run(block);
  describe_operation(route.operation(block.operations[0]), entry);
}

void Carrier::control(Entry& entry, Vec3 point, Vec3 expected, Vec3 found) const {
  constexpr double metres_per_degree = 111'200;
  const route::Horizontal& system = target_.horizontal;
  const double millimetres = 1000 * std::hypot(found.x - expected.x, found.y - expected.y) *
                             (system.geometry == Geometry::geographic ? system.unit * metres_per_degree : 1);
  entry.control_source = point_text(point, source_.horizontal);
  entry.control_result = point_text(found, system);
  entry.control_gap = fixed(millimetres, 2);
  if (!(millimetres <= 1))
    throw DataError{
        tr("its control point was written {gap} mm from where it belongs", {{"gap", entry.control_gap}})};
}

}  // namespace proj_ign::migrate
