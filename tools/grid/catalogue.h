// The grids that the registry knows: grids/catalogue.tsv, which describes its columns.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "grid/resample.h"

namespace proj_ign {

struct CatalogueEntry {
  std::string name;
  std::string published_as;
  GridKind kind;
  bool between_altitudes;
  Box extent;
  /// Zero when unknown: the grid must then cover the extent.
  std::size_t columns;
  std::size_t rows;
  Datum source;
  Datum target;
  std::string index_crs;
  std::size_t spline_window;
  std::optional<double> nodata;
  std::string area;
  /// One per known edition, separated by commas; empty if none is known.
  std::string fingerprints;

  /// Whether a grid is of this kind, and has these nodes.
  bool fits(const Grid& grid) const;
};

std::vector<CatalogueEntry> read_catalogue();

}  // namespace proj_ign
