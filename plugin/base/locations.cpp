#include "base/locations.h"

#include <cstdlib>

#include "base/error.h"
#include "base/os.h"

namespace proj_ign {
namespace fs = std::filesystem;

namespace {

fs::path find_prefix() {
  const fs::path file = os::file_holding(reinterpret_cast<const void*>(&find_prefix));
  for (fs::path folder = file.parent_path();; folder = folder.parent_path()) {
    std::error_code ignored;
    if (fs::is_directory(folder / "share/proj-ign", ignored)) return folder;
    if (folder == folder.root_path()) break;
  }
  throw DataError{file, tr("no share/proj-ign folder above this file: move the installed tree as a whole")};
}

std::optional<fs::path> xdg_folder(const char* name, const char* under_home) {
  // The XDG specification has relative values ignored.
  if (const auto value = variable(name); value && value->starts_with('/')) return *value;
  if (const auto home = variable("HOME")) return fs::absolute(*home) / under_home;
  return std::nullopt;
}

}  // namespace

std::optional<std::string> variable(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr || *value == '\0') return std::nullopt;
  return value;
}

const fs::path& prefix() {
  // Never destroyed: a host's threads may still be using the module while the process exits.
  static const auto* const found = new fs::path{find_prefix()};
  return *found;
}

std::optional<fs::path> data_home() { return xdg_folder("XDG_DATA_HOME", ".local/share"); }
std::optional<fs::path> cache_home() { return xdg_folder("XDG_CACHE_HOME", ".cache"); }

std::optional<fs::path> installed_grid_folder() {
  const auto home = data_home();
  if (!home) return std::nullopt;
  return *home / "proj-ign/grids";
}

std::vector<fs::path> grid_folders() {
  if (const auto installed = installed_grid_folder()) return {*installed, bundled_grid_folder()};
  return {bundled_grid_folder()};
}

std::string native_grid_file(std::string_view name) { return cat(name, ".igngrid"); }
std::string portable_grid_file(std::string_view name) { return cat("proj_ign_", name, ".tif"); }
std::string ntv2_twin_file(std::string_view name) { return cat("proj_ign_", name, ".gsb"); }

std::optional<std::string> grid_of_portable_file(std::string_view file_name) {
  const std::string pattern = portable_grid_file("*");
  const std::size_t around = pattern.size() - 1;
  if (file_name.size() <= around) return std::nullopt;
  const std::string name{file_name.substr(pattern.find('*'), file_name.size() - around)};
  return portable_grid_file(name) == file_name ? std::optional{name} : std::nullopt;
}

std::optional<fs::path> find_grid_file(std::string_view file_name) {
  for (const fs::path& folder : grid_folders()) {
    std::error_code ignored;
    if (fs::exists(folder / file_name, ignored)) return folder / file_name;
  }
  return std::nullopt;
}

}  // namespace proj_ign
