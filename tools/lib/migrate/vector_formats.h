// How each vector format is written back.
#pragma once

#include <ogrsf_frmts.h>

#include <string>

#include "migrate/task.h"

namespace proj_ign::migrate {

inline constexpr std::string_view shapefile = "ESRI Shapefile";
inline constexpr std::string_view mapinfo = "MapInfo File";
inline constexpr std::string_view geopackage = "GPKG";

/// The same driver if GDAL writes that format faithfully, and otherwise GeoPackage's.
std::string vector_driver_for(const std::string& source_driver);

/// Those that make `driver` keep what the layer has.
CPLStringList layer_options(const Job& job, const Task& task, OGRLayer& layer, const std::string& driver);

/// The first bytes of a MapInfo table, in lower case.
std::string mapinfo_header(const std::filesystem::path& file);

}  // namespace proj_ign::migrate
