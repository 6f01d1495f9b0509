// The stages that the registry gives for a request.
#pragma once

#include <optional>
#include <vector>

#include "route/frame_change.h"
#include "route/request.h"

namespace proj_ign::route {

/// Positions and heights go their own ways, so that a position does not depend on the kind of height.
struct Plan {
  FrameChange position;
  /// Makes the ellipsoidal height at which the position is shifted, if the source has altitudes on the frame
  /// of their geoid. Where it gives none, the altitude serves, as it does on an old frame.
  std::optional<Stage> lift;

  struct HeightStage {
    Stage stage;
    /// A change of frame only takes an altitude along, and counts for no class of heights.
    enum class Does : std::uint8_t { carries_altitude, moves_height, offsets_height } does;
  };
  /// From the source to the target's height. Without any, `position` gives it, or it is copied.
  std::vector<HeightStage> heights;
  bool copies_height = false;
  /// Circé gives a copied altitude the class of its geoid grid, and none to a height moved after that grid.
  std::optional<Stage> class_of_copy;
  bool has_no_height_class = false;

  /// Where the neighbours have their own ways: the points that are ours. Without a test, all are.
  std::function<bool(double, double)> is_at_home;

  Operation account() const;
};

/// None if it is for PROJ to say. Throws DataError if IGN publishes no transformation.
std::optional<Plan> plan_for(const Request& request);

}  // namespace proj_ign::route
