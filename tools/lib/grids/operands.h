#pragma once

#include <string>

#include "grids/datums.h"
#include "grids/input.h"

namespace proj_ign::grids {

/// The two files of `grid diff` or `grid plot`, fit to make a Pair.
struct Operands {
  GridFile first;
  GridFile second;
};

/// The flags are for a grid of translations that is set against one of offsets.
Operands open_operands(const std::string& first_path, const std::string& second_path,
                       const GivenDatums& datums, const Notes& note);

}  // namespace proj_ign::grids
