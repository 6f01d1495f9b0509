// MapInfo's CoordSys clause.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "datasets/format.h"

namespace proj_ign::datasets {

/// Throws DataError.
Definition read_coordsys(std::string_view clause);

/// Without its bounds. None if MapInfo cannot express the system.
std::optional<std::string> coordsys_of(const route::Horizontal& system);

/// In the target system, with a margin.
Box mapinfo_extent(const Layer& layer, const LayerTransform& transform);

/// MapInfo holds a coordinate as one of two billion steps between the bounds. These are round, and so are the
/// steps, as GDAL rounds what it reads: 0.1 mm, or 1 mm for a layer that is over 160 km wide.
Box mapinfo_bounds(const LayerJob& job);

}  // namespace proj_ign::datasets
