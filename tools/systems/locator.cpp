#include "systems/locator.h"

#include <cmath>

#include "base/error.h"
#include "systems/proj.h"

namespace proj_ign {
namespace {

/// A geocentric point further than this from the ellipsoid is not a place on Earth.
constexpr double max_height = 50'000;

}  // namespace

void run_flat(const batch::Pipeline& pipeline, std::span<double> x, std::span<double> y) {
  std::vector<batch::Status> status(x.size());
  if (pipeline.run({.x = x, .y = y, .status = status}) == 0) return;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!batch::succeeded(status[i])) x[i] = y[i] = NAN;
  }
}

Locator::Locator(System system) : system_{std::move(system)} {
  if (system_.geometry != Geometry::projected) return;
  const ProjObject crs = crs_of(system_.code);
  const ProjObject base{proj_crs_get_geodetic_crs(proj_context(), crs.get())};
  const auto inverse = plan(crs.get(), base.get());
  const auto forward = plan(base.get(), crs.get());
  if (inverse.empty() || forward.empty())
    throw DataError{cat("PROJ cannot compute the projection of ", system_.label())};
  // With the same folders, a point left to PROJ does not make it open a second database.
  inverse_.emplace(inverse[0].pipeline, data_folders());
  forward_.emplace(forward[0].pipeline, data_folders());
  base_unit_ = degrees_per_unit(base.get());
}

void Locator::locate(std::span<double> x, std::span<double> y, std::span<const double> z) const {
  if (system_.geometry == Geometry::geocentric) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      const Geographic place = system_.ellipsoid.to_geographic({x[i], y[i], z[i]});
      const bool on_earth = std::abs(place.height) <= max_height;
      x[i] = on_earth ? place.longitude.degrees() : NAN;
      y[i] = on_earth ? place.latitude.degrees() : NAN;
    }
    return;
  }
  if (inverse_) run_flat(*inverse_, x, y);
  for (std::size_t i = 0; i < x.size(); ++i) {
    // Past a turn or a pole, the numbers are not angles.
    const bool angles = std::abs(x[i] * base_unit_) <= 360 && std::abs(y[i] * base_unit_) <= 90;
    const double longitude = x[i] * base_unit_ + system_.meridian;
    x[i] = angles ? longitude - (std::abs(longitude) > 180 ? std::copysign(360, longitude) : 0) : NAN;
    y[i] = angles ? y[i] * base_unit_ : NAN;
  }
}

Vec3 Locator::locate(Vec3 point) const {
  locate({&point.x, 1}, {&point.y, 1}, {&point.z, 1});
  return point;
}

void Locator::project(std::span<double> longitude, std::span<double> latitude) const {
  for (double& value : longitude) value = (value - system_.meridian) / base_unit_;
  for (double& value : latitude) value /= base_unit_;
  run_flat(forward_.value(), longitude, latitude);
}

}  // namespace proj_ign
