// The files that place an image for the programs that do not read its own tags.
#pragma once

#include <string>

#include "datasets/format.h"
#include "datasets/raster/lattice.h"

namespace proj_ign::datasets {

/// ".tfw .tifw .wld" for a TIFF.
std::string world_endings(const fs::path& name);

/// The world file, the .prj and MapInfo's .tab that the source has, for the result `name`.
void write_position_files(const Conversion& conversion, const fs::path& name, const Lattice& lattice);

}  // namespace proj_ign::datasets
