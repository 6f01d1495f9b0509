// What is added to a height, to make another kind of height of it.
#pragma once

#include <optional>
#include <vector>

#include "registry/registry.h"
#include "route/stage.h"

namespace proj_ign::route {

struct HeightChange {
  Stage stage;
  /// Where the points must be for the stage. If it ends on an ellipsoid, it is this frame's.
  const registry::Frame* frame;
  /// If the system of altitudes is shared with other countries, the boxes outside which it is theirs.
  std::vector<Box> home;
};

enum class Towards : std::uint8_t { ellipsoid, altitude };

/// By the altitude's geoid grid, or by that of the altitude that it is levelled with. Where there are grids
/// on several frames, `near` chooses. None if the registry has no such grid.
std::optional<HeightChange> by_geoid(const registry::Altitude& altitude, Towards towards,
                                     std::span<const registry::Frame* const> near);

/// By one levelling, or by two. None if they do not join the two.
std::optional<HeightChange> by_levelling(const registry::Altitude& source, const registry::Altitude& target);

bool has_own_geoid(const registry::Altitude& altitude);

}  // namespace proj_ign::route
