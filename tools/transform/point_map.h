#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "systems/area.h"

namespace proj_ign {

/// A small map of any number of points, of which it keeps an even share.
class PointMap {
 public:
  /// Degrees from Greenwich. A position that is not finite is left out.
  void add(double longitude, double latitude, bool refused);
  /// Drawn around the points in an overview.
  void add_area(const Area& area) { areas_.push_back(area); }

  /// An HTML figure; empty if there is no point.
  std::string figure() const;

 private:
  struct Place {
    double longitude;
    double latitude;
  };
  struct Share {
    std::vector<Place> places;
    std::size_t seen = 0;
    std::size_t stride = 1;
  };
  class View;

  Share converted_;
  Share refused_;
  std::vector<Area> areas_;
};

}  // namespace proj_ign
