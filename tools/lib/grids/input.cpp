#include "grids/input.h"

#include "base/files.h"
#include "base/text.h"
#include "grid/load.h"
#include "grids/rules.h"
#include "grids/tiff_bridge.h"

namespace proj_ign::grids {

std::vector<std::string> without_settings_files(std::vector<std::string> paths) {
  std::erase_if(paths, [](const std::string& path) { return lower(path).ends_with(".xml"); });
  if (paths.empty()) throw UsageError{tr("an .xml only describes a grid: give the .tac or .mnt beside it")};
  return paths;
}

GridFile open_grid(const std::string& path, Findings& findings) {
  std::string bytes = read_file(path, max_grid_bytes);
  if (is_tiff(bytes)) return tiff_bridge().read_tiff(bytes, findings);
  return read_grid_file(std::move(bytes), path, findings);
}

GridFile open_grid(const std::string& path) {
  Findings findings{path};
  return open_grid(path, findings);
}

void warn_of_damage(const GridFile& file, const std::string& path, const Notes& note) {
  try {
    Findings findings{path};
    check_content(file, findings);
  } catch (const GridError& error) {
    note(tr("warning: {cause} (see `proj-ign grid check`)", {{"cause", error.what()}}));
  }
}

}  // namespace proj_ign::grids
