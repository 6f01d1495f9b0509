#pragma once

#include <filesystem>

#include "migrate/task.h"

namespace proj_ign::migrate {

/// Gives the name of the main file. Throws DataError.
std::filesystem::path convert_raster(const Job& job, Task& task);

}  // namespace proj_ign::migrate
