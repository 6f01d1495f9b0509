// What migrate does not open or does not convert, and what the user can do about it.
#pragma once

#include <string>

#include "migrate/task.h"

namespace proj_ign::migrate {

/// Whether a file that GDAL knows as `driver` may hold layers to convert.
bool may_hold_layers(const Item& item, const std::string& driver);

/// Why a dataset must not be opened. Empty if it may be.
std::string obstacle_to(const Job& job);

/// For a drawing or a point cloud.
std::string advice_for(const Item& item, const Task& task);

}  // namespace proj_ign::migrate
