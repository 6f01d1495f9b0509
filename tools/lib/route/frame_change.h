// From one of the registry's frames to another.
#pragma once

#include <optional>
#include <vector>

#include "registry/registry.h"
#include "route/crs.h"
#include "route/stage.h"

namespace proj_ign::route {

struct FrameEnd {
  const registry::Frame* frame;
  bool is_of_ignf = false;
};

struct FrameChange {
  std::vector<Stage> stages;
  /// The neighbours have ways of their own between these frames.
  bool in_france_only = false;
  /// Circé has a class for one of its own steps, and none for a chain through ITRF2014. It does not offer the
  /// other changes, which get the class of their accuracy.
  enum class Class : std::uint8_t { none, of_its_step, of_its_accuracy } precision = Class::none;
  /// Whether any stage does more than keep the coordinates.
  bool moves_points = false;

  double accuracy() const;
};

/// None if the registry does not join the two. Throws DataError if it says that nothing does.
std::optional<FrameChange> frame_change(FrameEnd source, FrameEnd target);

/// None unless the two datums are versions of one frame, with a similarity between them.
std::optional<FrameChange> readjustment(const Horizontal& source, const Horizontal& target);

/// Between two ITRFs, with the motion of the plate from each point's epoch to `epoch`.
FrameChange epoch_change(const registry::Frame& source, const registry::Frame& target, double epoch);

}  // namespace proj_ign::route
