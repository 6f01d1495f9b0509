// The grids that the registry knows: grids/catalogue.tsv, which describes its columns.
#pragma once

#include <string>
#include <vector>

#include "grid/box.h"
#include "grid/grid_file.h"

namespace proj_ign {

struct CatalogueEntry {
  std::string name;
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
  std::string area;
  /// One per known edition, separated by commas; empty if none is known.
  std::string fingerprints;

  /// Whether a grid is of this kind, and has these nodes.
  bool fits(const Grid& grid) const;
  bool has_edition(const std::string& fingerprint) const {
    return fingerprints.find(fingerprint) != std::string::npos;
  }
};

using Catalogue = std::vector<CatalogueEntry>;

Catalogue read_catalogue();

/// In any letter case; null if there is none.
const CatalogueEntry* entry_named(const Catalogue& catalogue, const std::string& name);

}  // namespace proj_ign
