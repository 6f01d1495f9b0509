// The registry's known points, tried through real clients in the current environment.
#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "registry/registry.h"

namespace proj_ign::commands {

using registry::KnownPoint;

struct Trial {
  bool right = false;
  /// "0.1 mm", "refused", or what the client complained of.
  std::string outcome;
};

Trial try_cs2cs(const std::filesystem::path& program, const KnownPoint& point);

/// These two take a point in metres, without a height.
Trial try_gdaltransform(const std::filesystem::path& program, const KnownPoint& point);
/// Each package that this Python has, by name.
std::vector<std::pair<std::string, Trial>> try_python_packages(const std::filesystem::path& python,
                                                               const KnownPoint& point);

}  // namespace proj_ign::commands
