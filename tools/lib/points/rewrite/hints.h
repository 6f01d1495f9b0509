#pragma once

#include <string>

#include "points/layout/reading.h"
#include "route/fits.h"

namespace proj_ign::points {

/// Explains coordinates that are not where their system says. Not for several threads at once.
class Hints {
 public:
  explicit Hints(bool names_options) : names_options_{names_options} {}

  /// Whether the numbers, as read for `source`, are a place in some French system.
  bool fit_elsewhere(const route::Horizontal& source, Vec3 point) {
    return !other_systems(source, point).empty();
  }

  /// Those in which they are, the likeliest first.
  std::vector<route::Fit> other_systems(const route::Horizontal& source, Vec3 point);

  /// "; the numbers fit ...", or nothing.
  std::string for_point(const route::Locator& source, const Reading& reading, Vec3 point);

 private:
  bool names_options_;
  route::Fits fits_;
};

}  // namespace proj_ign::points
