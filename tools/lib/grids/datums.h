#pragma once

#include <string>

#include "grid/grid_file.h"

namespace proj_ign::grids {

/// The datums that a file does not state, as --from and --to give them.
struct GivenDatums {
  std::string from;
  std::string to;

  void apply(GridFile& file) const;
};

/// Looks up the ellipsoid of each datum that is stated by its code alone. Tells whether both are then known.
bool find_ellipsoids(GridFile& file);

/// As find_ellipsoids(), but throws UsageError, naming the flags.
void require_ellipsoids(GridFile& file, const std::string& path);

}  // namespace proj_ign::grids
