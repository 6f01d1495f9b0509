// A zip is unpacked, migrated as a folder is, and packed again.
#pragma once

#include <functional>
#include <vector>

#include "migrate/entry.h"
#include "migrate/inventory.h"

namespace proj_ign::migrate {

/// Gives the entries of its members, which are named as if it were a folder. It writes the new zip in
/// `staging`, unless that is empty, no member has changed, or all are left out. Throws DataError.
std::vector<Entry> migrate_zip(const Settings& settings, const Item& item, const fs::path& staging,
                               const std::function<void(double)>& advanced);

}  // namespace proj_ign::migrate
