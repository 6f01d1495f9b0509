#pragma once

#include <cpl_conv.h>
#include <cpl_error.h>
#include <gdal.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace proj_ign::gdal {

struct Closer {
  void operator()(GDALDatasetH dataset) const { GDALClose(dataset); }
};
using Handle = std::unique_ptr<void, Closer>;

/// Opens a dataset with its values as they are written, and leaves nothing beside it: by default GDAL writes
/// a schema beside GML, and SQLite its logs beside a GeoPackage. Null if it cannot, with GDAL's last error
/// set.
inline Handle open_untouched(const std::string& path, unsigned kinds) {
  std::error_code ignored;
  const bool has_log = std::filesystem::exists(path + "-wal", ignored);
  // "@" is for an option that only some drivers know.
  std::vector<const char*> options{"@ADJUST_GEOM_TYPE=ALL_SHAPES", "@WRITE_GFS=NO", "@DOWNLOAD_SCHEMA=NO",
                                   "@NATIVE_DATA=YES", "@DATE_AS_STRING=YES"};
  if (!has_log) options.push_back("@IMMUTABLE=YES");
  if (EQUAL(CPLGetExtension(path.c_str()), "gpkg")) options.push_back("@LIST_ALL_TABLES=YES");
  options.push_back(nullptr);
  CPLErrorReset();
  return Handle{GDALOpenEx(path.c_str(), GDAL_OF_READONLY | kinds, nullptr, options.data(), nullptr)};
}

}  // namespace proj_ign::gdal
