// Where the product's files are. Everything is found from the running code, so a prefix can be moved.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace proj_ign {

/// The value of an environment variable, unless it is unset or empty.
std::optional<std::string> variable(const char* name);

/// The folder that holds bin/, lib/, libexec/ and share/proj-ign/.
const std::filesystem::path& prefix();

inline std::filesystem::path share_folder() { return prefix() / "share/proj-ign"; }
inline std::filesystem::path libexec_folder() { return prefix() / "libexec/proj-ign"; }
inline std::filesystem::path module_file() { return prefix() / "lib/proj-ign/libproj_ign.so"; }
inline std::filesystem::path bridge_file(std::string_view name) {
  return module_file().replace_filename("libproj_ign_" + std::string{name} + "_bridge.so");
}
inline std::filesystem::path bundled_grid_folder() { return share_folder() / "grids"; }

/// $XDG_DATA_HOME and $XDG_CACHE_HOME or their defaults; none for a user without a home.
std::optional<std::filesystem::path> data_home();
std::optional<std::filesystem::path> cache_home();

/// Where `grid install` writes.
std::optional<std::filesystem::path> installed_grid_folder();

/// The installed grids' folder, which overrides, then the bundled grids'.
std::vector<std::filesystem::path> grid_folders();

/// A grid of the registry ("raf20") exists in two forms: the module's, and a Geodetic TIFF for stock PROJ.
std::string native_grid_file(std::string_view name);
std::string portable_grid_file(std::string_view name);
std::optional<std::string> grid_of_portable_file(std::string_view file_name);

/// The horizontal offsets that the build derives also exist as NTv2, which PROJ 9.1 reads faster.
std::string ntv2_twin_file(std::string_view name);

/// The first file of this name in grid_folders().
std::optional<std::filesystem::path> find_grid_file(std::string_view file_name);

}  // namespace proj_ign
