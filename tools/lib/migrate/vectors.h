#pragma once

#include <filesystem>
#include <span>

#include "migrate/task.h"

namespace proj_ign::migrate {

/// Writes the layers that are not left out with `driver`, and gives the name of the main file. A layer that
/// fails is left out, and the others go on. There is a task for each of the dataset's layers, in their order.
/// Throws DataError.
std::filesystem::path convert_vectors(const Job& job, std::span<Task> tasks, std::string driver);

}  // namespace proj_ign::migrate
