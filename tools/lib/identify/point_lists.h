// Lists of points, as layers.
#pragma once

#include <string>
#include <vector>

#include "identify/layer.h"

namespace proj_ign::identify {

/// One for each system that Circé's blocks name, or else one for the whole text.
std::vector<Layer> lists_in(const std::string& opening);

/// One for each sheet of an .xlsx or .ods file. Throws DataError.
std::vector<Layer> sheets_in(const std::string& workbook);

}  // namespace proj_ign::identify
