#pragma once

#include <optional>
#include <string>

#include "grids/datums.h"
#include "grids/input.h"

namespace proj_ign::grids {

struct Conversion {
  GridFormat format = GridFormat::tiff;
  bool big_endian = false;
  std::optional<Box> bounds;
  std::optional<double> step;
  /// Translations become horizontal offsets.
  bool horizontal = false;
  GivenDatums datums;
};

struct Converted {
  std::string bytes;
  /// What the grid lost by being resampled, as a sentence; empty if it was not.
  std::string resampling;
};

/// By the extension of a file's name. Throws UsageError.
GridFormat format_for(const std::string& output);

Converted convert(const std::string& path, const Conversion& conversion, const Notes& note);

}  // namespace proj_ign::grids
