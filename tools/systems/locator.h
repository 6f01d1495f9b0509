#pragma once

#include <optional>
#include <span>
#include <vector>

#include "batch/pipeline.h"
#include "systems/system.h"

namespace proj_ign {

/// Between a system's coordinates, and degrees from Greenwich on its own datum. May be shared between
/// threads.
class Locator {
 public:
  explicit Locator(System system);

  const System& system() const { return system_; }

  /// In place, from metres or from degrees east of the system's meridian. NaN where there is no such place.
  void locate(std::span<double> x, std::span<double> y, std::span<const double> z) const;
  /// Longitude and latitude as x and y.
  Vec3 locate(Vec3 point) const;

  /// The reverse, for a projected system.
  void project(std::span<double> longitude, std::span<double> latitude) const;

 private:
  System system_;
  /// Of the projected system's base, in degrees.
  double base_unit_ = 1;
  std::optional<batch::Pipeline> inverse_;
  std::optional<batch::Pipeline> forward_;
};

/// Runs a pipeline in place on points of the ellipsoid. Those that fail become NaN.
void run_flat(const batch::Pipeline& pipeline, std::span<double> x, std::span<double> y);

}  // namespace proj_ign
