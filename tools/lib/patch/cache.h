// Patched copies of proj.db, kept under $XDG_CACHE_HOME/proj-ign.
#pragma once

#include <filesystem>
#include <vector>

#include "patch/patch.h"

namespace proj_ign::patch {

/// The proj.db of the PROJ that our own programs are linked with. Throws DataError if it has none.
std::filesystem::path own_database();

/// The folder above every cached copy.
std::filesystem::path cache_folder();

/// A patched copy of `stock`, made on first use. It appears whole or not at all, so processes may race for
/// it. Throws DataError.
std::filesystem::path cached_database(const std::filesystem::path& stock);

/// Where PROJ must look, in order: the folder of cached_database(), our grids, then the folder of `stock`.
std::vector<std::filesystem::path> search_path(const std::filesystem::path& stock);

/// One folder with a link to each file of these, the first of its name: some clients take PROJ_DATA for a
/// single folder. It is brought up to date at each call, and never removed, since clients may be using it.
std::filesystem::path merged_folder(const std::vector<std::filesystem::path>& folders);

}  // namespace proj_ign::patch
