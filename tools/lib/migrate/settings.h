#pragma once

#include <atomic>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "datasets/format.h"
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
  datasets::Resampling resampling = datasets::Resampling::by_content;
  bool is_dry_run = false;
  unsigned threads = 1;

  /// How many zips the source is inside, and how many more bytes may be unpacked from the outermost.
  int zip_depth = 0;
  std::atomic<std::int64_t>* zip_allowance = nullptr;
};

}  // namespace proj_ign::migrate
