// From what a file says of its system to a code or a definition.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "datasets/format.h"

namespace proj_ign::datasets {

/// WKT, PROJJSON, a PROJ string, a code, Arc/Info's keywords or a MapInfo header. None if it is none of
/// those. Throws DataError.
std::optional<Definition> definition_in(std::string_view text, route::Elsewhere& elsewhere);

/// PROJ would open the file that such a definition names.
inline bool names_file(std::string_view definition) {
  return contains(definition, "init=") && definition.find_first_of("/\\") != npos;
}

/// These give a layer its code, its definition or its fault.
/// A name that is neither a code nor a definition is that of a local system.
void state_system(Layer& layer, const std::string& name, const std::string& origin,
                  route::Elsewhere& elsewhere);
/// The .prj is read as it is written, and not as GDAL understands it.
void state_system_of_prj(Layer& layer, const Dataset& dataset, route::Elsewhere& elsewhere);

/// The .prj of a file that is not a shapefile, unless a shapefile has it.
std::optional<fs::path> own_prj(const Folder& folder, const fs::path& name);
/// Under the name that the dataset's own has, if it has one.
void write_prj(const Conversion& conversion, const LayerTransform& transform);

/// The first lines of a text file, without a byte-order mark. None if it is not text.
std::optional<std::string> opening_of(const fs::path& file);

}  // namespace proj_ign::datasets
