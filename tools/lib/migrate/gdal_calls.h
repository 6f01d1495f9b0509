// What the vector and the raster conversions both need of GDAL.
#pragma once

#include <gdal_priv.h>
#include <ogr_spatialref.h>

#include <filesystem>
#include <string>
#include <vector>

#include "route/crs.h"

namespace proj_ign::migrate {

/// Once, before any thread uses GDAL.
void set_up_gdal();

/// GDAL's name for the format of a file, which is not opened. Empty if it knows none.
std::string driver_of(const std::filesystem::path& file);

/// While it lives, it takes the errors and the warnings of GDAL on this thread.
class Complaints {
 public:
  Complaints();
  Complaints(const Complaints&) = delete;
  Complaints& operator=(const Complaints&) = delete;
  ~Complaints();

  /// Throws DataError with GDAL's first error, if there has been one or the call has not `succeeded`.
  void check(bool succeeded = true);
  void forget_error() { error_.clear(); }
  /// The first few since the last call.
  std::vector<std::string> take_warnings();

 private:
  std::string error_;
  std::vector<std::string> warnings_;
};

/// `kind` is GDAL_OF_VECTOR or GDAL_OF_RASTER. Throws DataError.
GDALDatasetUniquePtr open_dataset(const std::filesystem::path& path, unsigned kind);

GDALDriver& driver_named(const std::string& name);

/// With the easting or the longitude first. It belongs to this thread. Throws DataError.
OGRSpatialReference& reference_of(const route::Crs& crs);

}  // namespace proj_ign::migrate
