// What a migration leaves for its user to do, grouped by cause.
#pragma once

#include <string>
#include <vector>

#include "migrate/entry.h"

namespace proj_ign::migrate {

struct Task {
  /// The cause, and what to do.
  std::string text;
  std::vector<const Entry*> entries;
};

/// The gravest come first. They are few enough for one page.
std::vector<Task> tasks_of(const std::vector<Entry>& entries);

}  // namespace proj_ign::migrate
