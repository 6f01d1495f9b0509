// Patched copies of proj.db, kept under $XDG_CACHE_HOME/proj-ign.
#pragma once

#include <filesystem>
#include <vector>

#include "registry/patch.h"

namespace proj_ign {

/// The proj.db of the PROJ that we were built with.
std::filesystem::path built_with_database();

/// The folder above every cached copy.
std::filesystem::path cache_folder();

/// A patched copy of `stock`, made on first use. It appears whole or not at all, so processes may race for
/// it. Throws DataError.
std::filesystem::path cached_database(const std::filesystem::path& stock, Flavour flavour);

/// Where PROJ must look, in order: the folder of cached_database(), our grids, then the folder of `stock`.
std::vector<std::filesystem::path> search_path(const std::filesystem::path& stock, Flavour flavour);

}  // namespace proj_ign
