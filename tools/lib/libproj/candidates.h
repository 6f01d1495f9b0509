// PROJ plans the route. It is asked only through its public functions, and never runs one of our steps.
#pragma once

#include <string>
#include <vector>

#include "geodesy/box.h"
#include "libproj/context.h"

namespace proj_ign::libproj {

struct Candidate {
  std::string name;
  std::string pipeline;
  double accuracy = -1;
  bool ballpark = false;
  bool uses_stock_grids = false;
  /// PROJ never prefers such an operation to one that comes before it.
  bool is_offshore = false;
  /// Its area of use in degrees: two boxes if it crosses the antimeridian, none if it is unknown.
  std::vector<Box> area;
};

struct CrsText {
  /// Anything that PROJ takes for a CRS.
  std::string text;
  /// Gives a 2D one ellipsoidal heights.
  bool three_d = false;
  /// Or gives it these altitudes.
  std::string vertical;
};

/// Throws DataError unless it is a CRS.
Object read_crs(const Context& context, const CrsText& given);

std::optional<Box> area_of_use(const Context& context, const PJ* object);

/// Whether the first axis of the CRS is its northing or latitude.
bool is_north_first(const Context& context, const PJ* crs);

/// The operations that proj_create_crs_to_crs would choose among. Throws DataError if there is none.
ObjectList plan(const Context& context, const PJ* source, const PJ* target);

std::vector<Candidate> describe(const Context& context, const PJ_OBJ_LIST* operations);

}  // namespace proj_ign::libproj
