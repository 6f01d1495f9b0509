#include "route/locator.h"

#include <cmath>

#include "base/text.h"
#include "route/step.h"

namespace proj_ign::route {
namespace {

/// A geocentric point further than this from the ellipsoid is not a place on Earth.
constexpr double max_height = 50'000;

class OwnPlane final : public Plane {
 public:
  OwnPlane(const Projection& projection, const Ellipsoid& ellipsoid)
      : words_{words_for(projection) + words_for(ellipsoid)},
        projector_{projection, ellipsoid},
        forward_{cat(from_degrees, " +step ", words_), [this](Vec3 point, double) { return project(point); }},
        inverse_{cat(" +step +inv ", words_, to_degrees),
                 [this](Vec3 point, double) { return unproject(point); }} {}

  void unproject(std::span<double> x, std::span<double> y) const override { inverse_.run(x, y, {}); }
  void project(std::span<double> longitude, std::span<double> latitude) const override {
    forward_.run(longitude, latitude, {});
  }
  std::string text() const override { return words_; }

 private:
  Vec3 project(Vec3 point) const {
    const auto [easting, northing] = projector_.forward(place_of(point));
    return {easting, northing};
  }

  /// Numbers that are no image of a place may still give one, which then does not lead back to them.
  std::optional<Vec3> unproject(Vec3 point) const {
    const Vec3 place = degrees_of(projector_.inverse({point.x, point.y}));
    const Vec3 gap = project(place) - point;
    return std::hypot(gap.x, gap.y) < 0.001 ? std::optional{place} : std::nullopt;
  }

  std::string words_;
  Projector projector_;
  Step forward_;
  Step inverse_;
};

double wrapped(double longitude) {
  return std::abs(longitude) > 180 ? std::remainder(longitude, 360) : longitude;
}

}  // namespace

Locator::Locator(Horizontal system) : system_{std::move(system)}, plane_{system_.other_projection} {
  if (const auto& projection = system_.projection)
    plane_ = std::make_shared<OwnPlane>(*projection, system_.ellipsoid);
}

void Locator::locate(std::span<double> x, std::span<double> y, std::span<double> z) const {
  if (plane_) return plane_->unproject(x, y);
  for (std::size_t i = 0; i < x.size(); ++i) {
    // Past a turn or a pole, the numbers are not angles.
    bool on_earth = std::abs(x[i]) <= 360 && std::abs(y[i]) <= 90;
    if (system_.geometry == Geometry::geocentric) {
      const Vec3 place = degrees_of(system_.ellipsoid.to_geographic({x[i], y[i], z[i]}));
      x[i] = place.x;
      y[i] = place.y;
      z[i] = place.z;
      on_earth = std::abs(place.z) <= max_height;
    }
    x[i] = on_earth ? wrapped(x[i] + system_.meridian) : NAN;
    if (!on_earth) y[i] = NAN;
  }
}

Vec3 Locator::locate(Vec3 point) const {
  locate({&point.x, 1}, {&point.y, 1}, {&point.z, 1});
  return point;
}

void Locator::coordinates(std::span<double> longitude, std::span<double> latitude,
                          std::span<double> height) const {
  if (plane_) return plane_->project(longitude, latitude);
  for (std::size_t i = 0; i < longitude.size(); ++i) {
    longitude[i] = wrapped(longitude[i] - system_.meridian);
    if (system_.geometry != Geometry::geocentric) continue;
    const Vec3 point = system_.ellipsoid.to_geocentric(place_of({longitude[i], latitude[i], height[i]}));
    longitude[i] = point.x;
    latitude[i] = point.y;
    height[i] = point.z;
  }
}

}  // namespace proj_ign::route
