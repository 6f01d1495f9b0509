#pragma once

#include <cmath>

#include "vector/program.h"

namespace proj_ign::vector {

/// Asks a PROJ, through its proj_create, proj_trans and proj_destroy, how it inverts the authalic latitude.
template <class Object, class Direction, class Point>
Authalic authalic_of(auto create, Point (*transform)(Object*, Direction, Point),
                     Object* (*destroy)(Object*)) {
  Object* projection = create("+proj=laea +lat_0=52 +ellps=GRS80");
  const Point start{{0, 0.5, 0, 0}};
  const Point back = transform(projection, Direction(-1), transform(projection, Direction(1), start));
  destroy(projection);
  return std::abs(back.v[1] - start.v[1]) < 1e-13 ? Authalic::exact : Authalic::short_series;
}

}  // namespace proj_ign::vector
