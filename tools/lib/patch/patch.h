#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>

#include "patch/database.h"

namespace proj_ign::patch {

/// The names, in lower case, of the bundled and installed grids that stock PROJ can read.
std::set<std::string> grids_at_hand();

/// One transaction that fits every layout of proj.db that we know. It depends on the grids at hand.
std::string patch_sql();

/// Throws DataError, with the reason, for a file that is foreign, damaged or of an unknown layout.
Database open_proj_database(const std::filesystem::path& file);

/// A value of a proj.db's metadata table.
std::optional<std::string> metadata(const Database& database, std::string_view key);

/// The content of a patched copy of `file`, which is only read.
std::string patched_copy(const std::filesystem::path& file, const std::string& sql);

}  // namespace proj_ign::patch
