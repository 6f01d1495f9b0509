// PROJ and SQLite on the patched proj.db. Not for several threads at once.
#pragma once

#include <proj.h>

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "systems/area.h"

namespace proj_ign {

/// Where PROJ looks. The first holds the patched proj.db.
const std::vector<std::filesystem::path>& data_folders();

PJ_CONTEXT* proj_context();

struct ProjObjectDeleter {
  void operator()(PJ* object) const { proj_destroy(object); }
};
using ProjObject = std::unique_ptr<PJ, ProjObjectDeleter>;

/// The CRS of a code such as "EPSG:2154"; null if there is none.
ProjObject crs_of(const std::string& code);

/// "EPSG:2154", or empty.
std::string code_of(const PJ* object);

Area area_of_use(const PJ* object);

/// Of a geographic CRS.
double degrees_per_unit(const PJ* crs);

/// Any text that PROJ takes for a CRS, as GDAL's WKT 1.
std::optional<std::string> wkt1_of(const std::string& text);

struct PlannedOperation {
  std::string name;
  /// East first at both ends, in the CRSs' own units.
  std::string pipeline;
  Area area;
  std::optional<double> accuracy;  // metres
};

/// PROJ's candidates, in its order, less the ballparks and those whose grids are missing.
std::vector<PlannedOperation> plan(const PJ* source, const PJ* target);

using SqlRow = std::vector<std::string>;

/// Values are bound to ?1, ?2... NULL comes back empty.
std::vector<SqlRow> query(std::string_view statement, std::initializer_list<std::string_view> values = {});

/// West, south, east and north from column `first` on; none if they are NULL.
std::optional<Area> area_in(const SqlRow& row, std::size_t first);

}  // namespace proj_ign
