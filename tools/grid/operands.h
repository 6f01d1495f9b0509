#pragma once

#include <string>

#include "grid/datum_flags.h"

namespace proj_ign {

/// The two files of `grid diff` or `grid plot`, fit to make a Pair.
struct Operands {
  GridFile first;
  GridFile second;
};

/// The flags are for a grid of translations that is set against one of offsets.
Operands open_operands(const std::string& first_path, const std::string& second_path,
                       const DatumFlags& datums);

}  // namespace proj_ign
