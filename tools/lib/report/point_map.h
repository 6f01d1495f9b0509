#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "geodesy/box.h"
#include "report/drawing.h"

namespace proj_ign::report {

/// A small map of any number of points, of which it keeps an even share.
class PointMap {
 public:
  /// Degrees from Greenwich. A position that is not finite is left out.
  void add(double longitude, double latitude, bool refused);
  /// Drawn around the points in an overview.
  void add_area(const Box& area) { areas_.push_back(area); }

  /// None if there is no point.
  std::optional<Drawing> drawing() const;
  std::string caption() const;

 private:
  struct Share {
    std::vector<Drawing::Point> places;
    std::size_t seen = 0;
    std::size_t stride = 1;
  };

  Share converted_;
  Share refused_;
  std::vector<Box> areas_;
};

}  // namespace proj_ign::report
