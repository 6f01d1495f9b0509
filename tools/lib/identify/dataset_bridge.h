// What GDAL reads in a dataset.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/locations.h"
#include "base/os.h"
#include "geodesy/coordinates.h"

namespace proj_ign::identify {

struct Dataset {
  struct Layer {
    std::string name;
    /// WKT 1, or empty.
    std::string wkt;
    /// The middle of its extent, in its own coordinates.
    std::optional<Vec3> centre;
  };

  std::string driver;
  std::vector<Layer> layers;
};

struct DatasetBridge {
  std::optional<Dataset> (*open)(const std::string& path);
  /// As WKT 1; empty if GDAL cannot read them.
  std::string (*from_mapinfo)(const std::string& clause);
  std::string (*from_arcinfo)(const std::string& lines);
};

inline const DatasetBridge& dataset_bridge() {
  return *static_cast<const DatasetBridge*>(os::symbol_in(bridge_file("dataset"), "proj_ign_bridge"));
}

}  // namespace proj_ign::identify
