// Opening a grid of any format.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "grid/grid_file.h"

namespace proj_ign::grids {

/// Is told what the user should know, one sentence at a time.
using Notes = std::function<void(const std::string&)>;

/// A wildcard brings each .xml along with its grid. Throws UsageError if nothing else is given.
std::vector<std::string> without_settings_files(std::vector<std::string> paths);

GridFile open_grid(const std::string& path, Findings& findings);

/// Throws at the first error.
GridFile open_grid(const std::string& path);

/// Tells the user, in one line, if `grid check` would find an error in a file that reads well.
void warn_of_damage(const GridFile& file, const std::string& path, const Notes& note);

}  // namespace proj_ign::grids
