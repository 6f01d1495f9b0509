// The projects that QGIS keeps in a table of a GeoPackage.
#pragma once

#include "datasets/database/sqlite.h"
#include "datasets/format.h"

namespace proj_ign::datasets::qgis {

inline constexpr const char* project_table = "qgis_projects";

/// None if it has no project.
std::optional<std::vector<Reference>> stored_references(const database::Connection& database);

/// One that cannot be understood is a loss. In a dry run, the database is only read.
void edit_stored_projects(const database::Connection& database, const Conversion& conversion, LayerJob& job);

}  // namespace proj_ign::datasets::qgis
