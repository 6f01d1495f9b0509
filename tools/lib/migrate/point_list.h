#pragma once

#include "migrate/task.h"

namespace proj_ign::migrate {

/// As `transform` does, but all of it or nothing. Throws DataError or UsageError.
void convert_point_list(const Job& job, Task& task);

}  // namespace proj_ign::migrate
