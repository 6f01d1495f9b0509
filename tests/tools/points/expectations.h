// Areas as plain rectangles, so that files can be read in tests without PROJ.
#pragma once

#include "points/layout/layout.h"

namespace proj_ign::points::test {

inline Expectation lambert2() {
  return {.fits = [](Vec3 p) { return p.x > 0 && p.x < 1.25e6 && p.y > 1.6e6 && p.y < 2.7e6; }};
}

inline Expectation degrees_in_france() {
  return {Geometry::geographic, Unit::deg,
          [](Vec3 p) { return p.x > -5.5 && p.x < 10 && p.y > 41 && p.y < 52; }};
}

}  // namespace proj_ign::points::test
