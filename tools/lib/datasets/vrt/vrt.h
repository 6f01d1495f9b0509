// GDAL's virtual datasets. They are edited as XML: GDAL would open whatever they name.
#pragma once

#include <memory>

#include "datasets/editing/xml_tree.h"
#include "datasets/links.h"
#include "datasets/raster/facts.h"

namespace proj_ign::datasets::vrt {

std::unique_ptr<XmlTree> tree_of(const Dataset& dataset);
std::optional<RasterFacts> facts_of(pugi::xml_node root);

/// Follows the file that an element names, and gives the element its new path. Throws DatasetError unless
/// that file is migrated, and is in the system that `system` states, if any.
Link relink(pugi::xml_node element, const std::string& layer, pugi::xml_node system, Links& links);

/// Throws DatasetError.
[[noreturn]] void refuse(const std::string& cause);

/// Each gives the job its transform, if there is one.
void edit_raster(pugi::xml_node root, const Conversion& conversion);
void edit_layers(pugi::xml_node root, const Conversion& conversion);

}  // namespace proj_ign::datasets::vrt
