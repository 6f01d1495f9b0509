#pragma once

#include <memory>
#include <span>

#include "route/crs.h"

namespace proj_ign::route {

/// Between a system's coordinates, and degrees from Greenwich on its own datum. Coordinates are in metres, or
/// in degrees from the system's meridian. Threads may share one.
class Locator {
 public:
  explicit Locator(Horizontal system);

  const Horizontal& system() const { return system_; }
  /// Null unless the system is projected.
  const Plane* plane() const { return plane_.get(); }

  /// In place. NaN where there is no such place. Only a geocentric system needs `z`.
  void locate(std::span<double> x, std::span<double> y, std::span<double> z) const;
  Vec3 locate(Vec3 point) const;

  /// The reverse.
  void coordinates(std::span<double> longitude, std::span<double> latitude, std::span<double> height) const;

 private:
  Horizontal system_;
  std::shared_ptr<const Plane> plane_;
};

}  // namespace proj_ign::route
