// What a PROJ client's environment must hold for it to give IGN's answers.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace proj_ign::patch {

/// PROJ's data, as a client would find it without us.
struct StockData {
  std::filesystem::path database;
  /// The user's PROJ_DATA or PROJ_LIB, or empty.
  std::string user_path;
};

/// Holds the package proj_ign, and the scripts by which `run` and `doctor` reach it.
std::filesystem::path python_archive();

/// The file that a shell would run for `command`.
std::optional<std::filesystem::path> find_program(const std::string& command);

/// By PROJ_DATA or PROJ_LIB, else in the prefix of `command`, else that of the PROJ we were built with.
StockData stock_data_for(const std::string& command);

/// Whether PROJ_DATA is one that `run` or `env` has set.
bool is_active();

/// A proj.db that PROJ would open ahead of any in PROJ_DATA.
std::optional<std::filesystem::path> overriding_database();

using Environment = std::vector<std::pair<std::string, std::string>>;

/// The variables to set. It patches a copy of the database if the cache has none.
Environment environment_for(const StockData& stock, bool with_module);

void enter(const Environment& environment);

}  // namespace proj_ign::patch
