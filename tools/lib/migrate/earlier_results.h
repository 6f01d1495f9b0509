#pragma once

#include <vector>

#include "migrate/destination.h"
#include "migrate/planner.h"

namespace proj_ign::migrate {

/// The entries of the results that earlier runs have left in the destination, and that this one has not
/// replaced.
std::vector<Entry> earlier_entries(const Destination& destination, const Inventory& inventory,
                                   Planner& planner);

}  // namespace proj_ign::migrate
