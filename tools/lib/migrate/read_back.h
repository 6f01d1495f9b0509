#pragma once

#include "datasets/format.h"
#include "identify/identify.h"

namespace proj_ign::migrate {

/// Opens a result as any dataset is opened, and holds each converted vector layer against its source: its
/// count, its first vertex and its system. Fills in the jobs, and throws DataError if they disagree.
void read_back(const datasets::Conversion& conversion, const std::filesystem::path& main_file,
               identify::Identifier& identifier, route::Elsewhere& elsewhere);

}  // namespace proj_ign::migrate
