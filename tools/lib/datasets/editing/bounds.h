#pragma once

#include <algorithm>
#include <cmath>

#include "geodesy/box.h"
#include "geodesy/coordinates.h"

namespace proj_ign::datasets {

/// Of some vertices, which may be none. NaN counts for nothing.
struct Bounds {
  Vec3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Vec3 high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  bool is_empty() const { return !(low.x <= high.x); }
  bool has_heights() const { return low.z <= high.z; }
  Box box() const { return {low.x, low.y, high.x, high.y}; }

  void add(double x, double y, double z = NAN) { add(Bounds{{x, y, z}, {x, y, z}}); }
  void add(const Bounds& other) {
    low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y), std::min(low.z, other.low.z)};
    high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y), std::max(high.z, other.high.z)};
  }
  /// Where the arc through three points goes further than they do. If `is_circle`, it goes all the way round.
  void add_arc(Vec3 start, Vec3 middle, Vec3 end, bool is_circle = false) {
    const Vec3 a{middle.x - start.x, middle.y - start.y};
    const Vec3 b{end.x - start.x, end.y - start.y};
    const double turn = cross(a, b).z;
    const bool is_closed = b == Vec3{};
    if (!is_closed && !(std::abs(turn) > 1e-9 * dot(b, b))) return;
    const Vec3 centre =
        is_closed ? a / 2
                  : Vec3{b.y * dot(a, a) - a.y * dot(b, b), a.x * dot(b, b) - b.x * dot(a, a)} / (2 * turn);
    const double radius = std::hypot(centre.x, centre.y);
    for (const Vec3 way : {Vec3{1, 0}, Vec3{0, 1}, Vec3{-1, 0}, Vec3{0, -1}}) {
      const Vec3 extreme = centre + radius * way;
      // The arc is the part of the circle on the middle point's side of the chord.
      if (is_circle || is_closed || cross(extreme, b).z * turn > 0)
        add(start.x + extreme.x, start.y + extreme.y);
    }
  }
};

}  // namespace proj_ign::datasets
