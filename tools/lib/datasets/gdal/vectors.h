// Layers that GDAL reads and writes again, for the formats that have no editor.
#pragma once

#include <string>
#include <vector>

#include "datasets/format.h"

namespace proj_ign::datasets {

/// A table of texts, to add to a GeoPackage.
struct ExtraTable {
  std::string name;
  std::vector<std::string> columns;
  std::vector<std::vector<std::string>> rows;
};

struct VectorOutput {
  enum class Kind : std::uint8_t {
    geopackage,
    flatgeobuf,
    /// A MapInfo table of the objects alone, each in its own row, under the name `objects.tab`.
    mapinfo_objects
  } kind = Kind::geopackage;
  std::vector<ExtraTable> tables;
  /// The source is copied beside the result, which then loses nothing.
  bool keeps_original = false;
  /// Of a MapInfo table: its CoordSys, and its rows with the deleted ones.
  std::string coordsys;
  std::size_t rows = 0;
};

/// A layer that fails is left out, and what differs in the others is a loss. Throws DataError.
Written write_vectors(const Conversion& conversion, const VectorOutput& output = {});

}  // namespace proj_ign::datasets
