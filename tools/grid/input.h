// Opening a grid of any format.
#pragma once

#include <string>
#include <vector>

#include "grid/grid_file.h"

namespace proj_ign {

/// A wildcard brings each .xml along with its grid. Throws UsageError if nothing else is given.
std::vector<std::string> without_settings_files(std::vector<std::string> paths);

GridFile open_grid(const std::string& path, Findings& findings);

/// Throws at the first error.
GridFile open_grid(const std::string& path);

/// Tells the user, in one line, if `grid check` would find an error in a file that reads well.
void warn_of_damage(const GridFile& file, const std::string& path);

}  // namespace proj_ign
