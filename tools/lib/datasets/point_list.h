// Lists of points, as layers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "datasets/format.h"
#include "points/layout/layout.h"
#include "route/fits.h"

namespace proj_ign::datasets {

/// The readings of a list's first lines under which its points fit a French system.
std::vector<points::Layout> layouts_of(const Layer& list, Geometry geometry, route::Fits& fits);

/// A definition, or one list for each system that Circé's blocks name, or else one for the whole text. None
/// if the file is not text. Throws DataError.
std::vector<Layer> layers_in_text(const Dataset& dataset, const Inspection& inspection);

}  // namespace proj_ign::datasets
