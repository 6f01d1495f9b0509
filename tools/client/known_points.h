// The registry's known points, tried through real clients in the current environment.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "registry/database.h"

namespace proj_ign {

struct KnownPoint {
  std::string territory;
  std::string source;
  std::string target;
  std::string given;
  /// Empty for a point that must be refused.
  std::vector<double> expected;
};

struct Trial {
  bool right = false;
  /// "0.1 mm", "refused", or what the client complained of.
  std::string outcome;
};

std::vector<KnownPoint> known_points(const Database& patched);

Trial try_cs2cs(const std::filesystem::path& program, const KnownPoint& point);

/// These two take a point in metres, without a height.
Trial try_gdaltransform(const std::filesystem::path& program, const KnownPoint& point);
Trial try_pyproj(const std::filesystem::path& python, const KnownPoint& point);

}  // namespace proj_ign
