// Reading a grid of any format that needs no GDAL. The format is recognised by content, never by name.
#pragma once

#include <filesystem>
#include <string>

#include "grid/grid_file.h"

namespace proj_ign {

/// A file that holds one lattice. Throws DataError with the file, the line or record, and the cause.
Grid load_grid(const std::filesystem::path& path);

bool is_tiff(std::string_view bytes);

/// The grids in a file's content. A .tac or .mnt takes its settings from the .xml beside `path`, if any.
GridFile read_grid_file(std::string bytes, const std::filesystem::path& path, Findings& findings);

}  // namespace proj_ign
