// The départements and the overseas collectivities, drawn to a few kilometres.
#pragma once

#include <string_view>
#include <vector>

#include "report/drawing.h"

namespace proj_ign::report {

struct Department {
  /// INSEE's: "01", "2A", "974".
  std::string_view number;
  std::string_view name;
  /// Closed, in longitudes and latitudes.
  std::vector<std::vector<Drawing::Point>> rings;
};

const std::vector<Department>& departments();

}  // namespace proj_ign::report
