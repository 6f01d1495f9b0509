// A coordinate system as a file states it, reduced to its figures.
#pragma once

#include <string>
#include <string_view>

#include "registry/figures.h"

namespace proj_ign::datasets {

struct Definition {
  /// Where it was read, for messages: "a .prj", "a MapInfo CoordSys".
  std::string origin;
  std::string name;
  /// "EPSG:2154", if the text claims a code.
  std::string claimed_code;

  /// A plane with no place on the Earth, of which only the name is known.
  bool is_local = false;

  /// Empty if the file gives only figures.
  std::string datum;
  /// The projection's method, as it is written.
  std::string method;
  registry::Figures figures;
  std::string wkt;

  /// The vertical part of a compound system.
  std::string vertical_name;
  std::string vertical_datum;
  /// A 3D system.
  bool has_ellipsoidal_height = false;
};

/// Whether `text` starts as the WKT that read_wkt1() takes.
bool is_wkt1(std::string_view text);

/// OGC's, GDAL's or Esri's WKT 1. PROJ is not asked: it swaps a definition for its database's when it knows
/// the name, and some versions fail on common French files. Throws DataError.
Definition read_wkt1(std::string_view text);

}  // namespace proj_ign::datasets
