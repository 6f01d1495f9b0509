// PROJ plans the route. It is asked only through its public functions, and never runs one of our steps.
#pragma once

#include <string>
#include <vector>

#include "batch/library/handles.h"

namespace proj_ign::batch {

struct Box {
  double min_x, min_y, max_x, max_y;

  bool holds(double x, double y) const { return x >= min_x && x <= max_x && y >= min_y && y <= max_y; }
};

struct Candidate {
  std::string name;
  std::string pipeline;
  double accuracy = -1;
  bool ballpark = false;
  bool uses_stock_grids = false;
  /// Its area of use in degrees: two boxes if it crosses the antimeridian, none if it is unknown.
  std::vector<Box> area;
};

/// Throws DataError unless `text` is a CRS. `three_d` gives a 2D one ellipsoidal heights.
Object read_crs(const Context& context, const std::string& text, bool three_d = false);

/// Whether the first axis of the CRS is its northing or latitude.
bool is_north_first(const Context& context, const PJ* crs);

/// The operations that proj_create_crs_to_crs would choose among. Throws DataError if there is none.
ObjectList plan(const Context& context, const PJ* source, const PJ* target);

std::vector<Candidate> describe(const Context& context, const PJ_OBJ_LIST* operations);

}  // namespace proj_ign::batch
