// Between the files of the bridge to GDAL.
#pragma once

#include <gdal.h>

#include <optional>
#include <string>
#include <vector>

#include "grids/tiff_bridge.h"

namespace proj_ign::grids::gdal {

/// Sets GDAL up to be quiet, and to know TIFF alone.
void start();

std::string text_of(const char* text);
std::string item(GDALMajorObjectH object, const std::string& name);

std::optional<ResolvedCrs> resolve_crs(const std::string& code);

/// Fills in the datums of `file`, and the CRS of its nodes.
void read_datums(GDALDatasetH dataset, GridKind kind, GridFile& file, Findings& findings);

/// What a TIFF holds. Bands are numbered from 1, and listed in a Grid's order.
struct Bands {
  GridKind kind = GridKind::vertical;
  bool between_altitudes = false;
  std::vector<int> values;
  /// What turns each band of values into arc-seconds east and north, or into metres.
  std::vector<double> factors;
  std::vector<int> accuracies;
  AccuracyUnit accuracy_unit = AccuracyUnit::metre;
};

Bands identify_bands(GDALDatasetH dataset, Findings& findings);

GridFile read_tiff(std::string_view bytes, Findings& findings);

}  // namespace proj_ign::grids::gdal
