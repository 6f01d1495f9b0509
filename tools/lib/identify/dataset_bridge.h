// What GDAL reads in a dataset.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/locations.h"
#include "base/os.h"
#include "identify/layer.h"

namespace proj_ign::identify {

struct Dataset {
  struct Layer {
    std::string name;
    Kind kind;
    /// WKT 1, or empty.
    std::string wkt;
    /// In its own coordinates.
    std::optional<Box> extent;
  };

  /// Empty if GDAL cannot open it. There is then an error if GDAL knows the format.
  std::string driver;
  std::vector<Layer> layers;
  std::string error;
};

struct DatasetBridge {
  Dataset (*open)(const std::string& path);
  /// As WKT 1; empty if GDAL cannot read them.
  std::string (*from_mapinfo)(const std::string& clause);
  std::string (*from_arcinfo)(const std::string& lines);
};

inline const DatasetBridge& dataset_bridge() {
  return *static_cast<const DatasetBridge*>(os::symbol_in(bridge_file("dataset"), "proj_ign_bridge"));
}

}  // namespace proj_ign::identify
