// Which rasters of a tree are the sheets of one mosaic.
#pragma once

#include "migrate/inventory.h"

namespace proj_ign::migrate {

/// Gives the items their neighbours: the sheets of their folder that have the same system, lattice, type and
/// bands, and that abut them without overlapping.
void find_mosaics(const Settings& settings, Inventory& inventory);

}  // namespace proj_ign::migrate
