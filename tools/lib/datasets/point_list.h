// Lists of points, as layers.
#pragma once

#include <string>
#include <vector>

#include "datasets/format.h"

namespace proj_ign::datasets {

/// A definition, or one list for each system that Circé's blocks name, or else one for the whole text, which
/// may have no points. `opening` is its start. Throws DataError.
std::vector<Layer> layers_in_text(const Dataset& dataset, const Inspection& inspection,
                                  const std::string& opening);

/// Gives a list the extent of the first of its sets that lies in this system, if one does.
void settle_extent(Layer& list, const route::Horizontal& system);

Written write_list(const Conversion& conversion);

}  // namespace proj_ign::datasets
