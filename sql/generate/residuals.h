// A grid of geocentric translations as stock steps, on longitudes, latitudes and heights.
//
// PROJ's own xyzgridshift takes three times as long as NTv2, and writes to freed memory once a client has
// moved it to another context. So Molodensky's formulas apply the first guess, and grids of offsets add all
// that is left: the grid's departure from the first guess, and the formulas' own error.
#pragma once

#include <map>
#include <span>
#include <string>

#include "grid/grid_file.h"
#include "registry/registry.h"
#include "stock_steps.h"

namespace proj_ign::generate {

struct Residuals {
  StockSteps steps;
  /// The grids that the steps read, by name.
  std::map<std::string, GridFile> files;
};

struct NamedGrid {
  std::string name;
  Grid grid;
};

/// `grids` are the shift's own, then maybe one that refines it.
Residuals residuals_of(const registry::Shift& shift, std::span<const NamedGrid> grids);

/// The way back of a translation from the shift's source, and then the shift, in the time of the shift alone.
Residuals residuals_after(const registry::Shift& translation, const registry::Shift& shift, Grid grid);

}  // namespace proj_ign::generate
