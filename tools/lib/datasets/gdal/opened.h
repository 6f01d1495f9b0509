#pragma once

#include <string>
#include <vector>

#include "datasets/format.h"
#include "gdal/session.h"
#include "gdal/source_files.h"

namespace proj_ign::datasets {

/// A dataset as GDAL opens it, with its values as they are written. GDAL sees its files alone, and cannot
/// write.
class OpenedDataset {
 public:
  /// `kinds` has GDAL_OF_VECTOR, GDAL_OF_RASTER or both. Throws DataError.
  OpenedDataset(const Dataset& dataset, unsigned kinds);

  GDALDatasetH get() const { return handle_.get(); }
  std::string driver() const { return GDALGetDriverShortName(GDALGetDatasetDriver(get())); }

  /// Empty if GDAL does not know the format.
  static std::string driver_of(const Dataset& dataset);

 private:
  gdal::SourceFiles files_;
  gdal::DatasetHandle handle_;
};

/// Its vector layers, then its rasters. Throws DataError.
std::vector<Layer> inspect_with_gdal(const Dataset& dataset, const Inspection& inspection);

/// The name of each layer, and its first rows under its fields' names, with semicolons. Throws DataError.
std::vector<std::pair<std::string, std::string>> tables_as_text(const Dataset& dataset);

/// Those of the staging folder, as the dataset that has this name.
Dataset staged(const Conversion& conversion, const fs::path& name);

/// With the easting or the longitude first. Throws DataError.
gdal::Reference reference_of(const route::Crs& crs);

/// Says that the result is in another format than its source, if it has another name.
void note_new_format(const Conversion& conversion, const std::string& driver, const fs::path& name);

/// ISO's WKB. Empty for no geometry.
void append_wkb(OGRGeometryH geometry, std::string& bytes);

}  // namespace proj_ign::datasets
