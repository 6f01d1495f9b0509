#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "route/crs.h"

namespace proj_ign::identify {

/// A system that a file could be in.
struct Candidate {
  std::string code;
  std::string name;
  /// Where it would put the data, in degrees, if that is known.
  std::optional<Vec3> place;
};

struct Verdict {
  /// None unless one French system is established.
  std::optional<route::Crs> crs;
  /// Otherwise, those that it could be.
  std::vector<Candidate> candidates;
  /// One sentence each. Without a system, the last says why.
  std::vector<std::string> reasons;
  /// False if the file says nothing of its system, so that the user may.
  bool has_definition = true;
  /// A doubt that remains on an established system.
  std::string warning;
  /// What the user could give to settle it.
  enum class Lack : std::uint8_t { nothing, place, layer } lacks = Lack::nothing;
};

}  // namespace proj_ign::identify
