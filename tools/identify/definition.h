// A coordinate system as a file states it, reduced to its figures.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geodesy/ellipsoid.h"
#include "geodesy/helmert.h"
#include "points/layout.h"

namespace proj_ign {

struct Definition {
  /// Where it was read, for messages: "a .prj", "a MapInfo CoordSys".
  std::string origin;
  std::string name;
  /// "EPSG:2154", if the text claims a code.
  std::string claimed_code;

  Geometry geometry = Geometry::projected;
  /// Empty if the file gives only figures.
  std::string datum;
  Ellipsoid ellipsoid;
  std::optional<Helmert> to_wgs84;
  double meridian = 0;  // degrees east of Greenwich
  /// Of the coordinates, in metres or degrees.
  double unit = 1;

  /// The method as written, and a PROJ step for it from Greenwich to metres, without an ellipsoid. The step
  /// is empty for a method that no French system uses.
  std::string method;
  std::string projection;

  /// The vertical part of a compound system.
  std::string vertical_name;
  std::string vertical_datum;
};

/// Whether `text` starts as the WKT that read_wkt1() takes.
bool is_wkt1(std::string_view text);

/// OGC's, GDAL's or Esri's WKT 1. PROJ is not asked: it swaps a definition for its database's when it knows
/// the name, and some versions fail on common French files. Throws DataError.
Definition read_wkt1(std::string_view text);

}  // namespace proj_ign
