#include "route/factors.h"

#include <cmath>
#include <vector>

namespace proj_ign::route {
namespace {

/// Half the base of the central differences, about 200 m. Curvature and rounding then both cost less than
/// 1e-8 of the scale.
constexpr double probe_step = 0.002;  // degrees

struct Differences {
  std::vector<double> x;
  std::vector<double> y;
};

Differences differences(const Locator& projection, std::span<const double> longitude,
                        std::span<const double> latitude, double east, double north) {
  const auto projected = [&](double sign) {
    Differences points{{longitude.begin(), longitude.end()}, {latitude.begin(), latitude.end()}};
    for (double& value : points.x) value += sign * east;
    for (double& value : points.y) value += sign * north;
    projection.coordinates(points.x, points.y, {});
    return points;
  };
  Differences ahead = projected(1);
  const Differences behind = projected(-1);
  for (std::size_t i = 0; i < longitude.size(); ++i) {
    ahead.x[i] -= behind.x[i];
    ahead.y[i] -= behind.y[i];
  }
  return ahead;
}

constexpr double base = Angle::from_degrees(2 * probe_step).radians();

}  // namespace

bool is_conformal(const Locator& projection) {
  if (const auto& known = projection.system().projection) return known->is_conformal();
  // Off centre, since an equal-area projection is conformal at its own.
  const Box& area = projection.system().areas.front();
  const double longitude = area.west + 0.1;
  const double latitude = (2 * area.south + area.north) / 3;
  PointDetails along;
  compute_factors(projection, {&longitude, 1}, {&latitude, 1}, {&along, 1});
  const Differences across = differences(projection, {&longitude, 1}, {&latitude, 1}, probe_step, 0);
  const Angle at = Angle::from_degrees(latitude);
  const double scale = std::hypot(across.x[0], across.y[0]) /
                       (projection.system().ellipsoid.normal_radius(at) * std::cos(at.radians()) * base);
  return std::abs((scale - 1) * 1e6 - along.alteration) < 0.1;
}

void compute_factors(const Locator& projection, std::span<const double> longitude,
                     std::span<const double> latitude, std::span<PointDetails> details) {
  const Differences along = differences(projection, longitude, latitude, 0, probe_step);
  for (std::size_t i = 0; i < details.size(); ++i) {
    const double ground =
        projection.system().ellipsoid.meridian_radius(Angle::from_degrees(latitude[i])) * base;
    details[i].convergence = Angle::from_radians(std::atan2(along.x[i], along.y[i])).degrees();
    details[i].alteration = (std::hypot(along.x[i], along.y[i]) / ground - 1) * 1e6;
  }
}

}  // namespace proj_ign::route
