// A project's `spatialrefsys` elements.
#pragma once

#include <pugixml.hpp>
#include <string>

#include "route/request.h"

namespace proj_ign::datasets::qgis {

/// Its code, or else its definition. Empty if it has no system.
std::string system_text(pugi::xml_node element);
/// Throws DataError.
void set_system(pugi::xml_node element, const route::Crs& system, route::Elsewhere& elsewhere);
/// For a URL: a code, or else "wkt:" and a definition.
std::string system_parameter(pugi::xml_node element);

/// Whether a map in it is to go to `target`: it is on a French frame that a later one has replaced.
bool is_old(const route::Horizontal& system, const route::Horizontal& target);

}  // namespace proj_ign::datasets::qgis
