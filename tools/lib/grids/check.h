#pragma once

#include <string>

#include "grid/findings.h"

namespace proj_ign::grids {

struct Checked {
  Findings findings;
  /// An error that stopped the reading and is not among the findings, such as one in the .xml.
  std::string other_error;

  std::size_t errors() const { return findings.errors() + (other_error.empty() ? 0 : 1); }
};

Checked check(const std::string& path);

}  // namespace proj_ign::grids
