#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "identify/place.h"

namespace proj_ign::migrate {

struct Settings {
  /// A folder or one dataset.
  std::filesystem::path source;
  /// A folder.
  std::filesystem::path destination;
  /// As crs_named() takes them. "cc" is each layer's own CC zone.
  std::string to;
  /// These two serve only for the layers that say nothing of their system. Each of the first is a system, or
  /// PATTERN=SYSTEM.
  std::vector<std::string> assumed;
  std::optional<identify::Place> near;
  /// Patterns, as for matches().
  std::vector<std::string> excluded;
  bool is_dry_run = false;
  unsigned threads = 1;
};

}  // namespace proj_ign::migrate
