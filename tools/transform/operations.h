// The candidate operations between two systems, as PROJ plans them, made strict.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "batch/definition.h"
#include "systems/proj.h"
#include "transform/names.h"

namespace proj_ign {

struct Request {
  Crs source;
  Crs target;
  /// Otherwise heights only serve the change of datum.
  bool converts_heights = false;
  /// Moves ITRF coordinates from their own epoch to this one.
  std::optional<double> target_epoch;
  bool with_precision = false;
  bool with_factors = false;

  bool needs_epoch() const;
};

/// Metres: the class that Circé gives a change of epoch.
inline constexpr double plate_motion_accuracy = 0.05;

using Steps = std::vector<batch::StepDefinition>;

struct RouteOperation {
  std::string name;
  Area area;
  std::optional<double> accuracy;  // metres
  Steps steps;
};

/// The most accurate first. Unlike in a PROJ client, none goes on past the edge of its grid. Throws DataError
/// if there is none.
std::vector<RouteOperation> operations_for(const Request& request);

/// As for Lallemand's altitudes, which have one set of grids on the mainland and another in Corsica.
bool differ_in_height_grids_only(const RouteOperation& a, const RouteOperation& b);

/// The registry's name of the grid that a step reads, or the files of one of PROJ's own steps.
std::optional<std::string> grid_of(const batch::StepDefinition& step);
std::vector<std::string> grids_of(const RouteOperation& operation);

}  // namespace proj_ign
