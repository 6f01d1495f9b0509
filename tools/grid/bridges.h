// GDAL and Cairo take longer to load than most grids take to convert, so each sits behind a library under
// lib/proj-ign/ that is opened on first use. These are built with the program, and have no stable interface.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "grid/grid_file.h"

namespace proj_ign {

struct ResolvedCrs {
  Datum datum;
  bool vertical = false;
  /// Its 2D geographic form, if that has an EPSG code.
  std::string geographic_crs;
};

struct GdalBridge {
  GridFile (*read_tiff)(std::string_view bytes, Findings& findings);
  /// From "AUTHORITY:CODE"; none if PROJ does not know it.
  std::optional<ResolvedCrs> (*resolve_crs)(const std::string& code);
};

const GdalBridge& gdal_bridge();

struct Drawing;

struct CairoBridge {
  std::string (*png)(const Drawing& drawing);
};

const CairoBridge& cairo_bridge();

}  // namespace proj_ign
