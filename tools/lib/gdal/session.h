#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "gdal/api.h"

namespace proj_ign::gdal {

/// Where GDAL's PROJ is to find its database. It is asked once, when GDAL is first needed.
void set_proj_folders(std::function<std::vector<std::filesystem::path>()> folders);

/// Every use of GDAL is within one. The first sets GDAL up: only the listed drivers, and no file system that
/// leads to a network. Each takes the errors and the warnings of its thread.
class Session {
 public:
  Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// Throws DataError with GDAL's first error, if there has been one or the call has not `succeeded`.
  void check(bool succeeded = true);
  void forget_error() { error_.clear(); }
  /// The first few since the last call.
  std::vector<std::string> take_warnings();

 private:
  std::string error_;
  std::vector<std::string> warnings_;
};

/// While it lives, GDAL's cache of blocks has room for this many bytes besides those of other claims.
class CacheClaim {
 public:
  explicit CacheClaim(std::size_t bytes);
  CacheClaim(const CacheClaim&) = delete;
  CacheClaim& operator=(const CacheClaim&) = delete;
  ~CacheClaim();

 private:
  std::int64_t bytes_;
};

/// Throws DataError.
GDALDriverH driver_named(const std::string& name);

}  // namespace proj_ign::gdal
