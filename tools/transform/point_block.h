#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace proj_ign {

enum class Refusal : std::uint8_t {
  none,
  outside_source,
  outside_target,
  outside_source_heights,
  outside_target_heights,
  outside_grid,
  no_operation,
  failed,
};

/// What can be said of a point besides its position.
struct PointDetails {
  /// Circé's classes; empty where there is no such step.
  std::string_view precision;
  std::string_view vertical_precision;
  /// Degrees with IGN's sign, and mm/km.
  double convergence = 0;
  double alteration = 0;
};

/// The points of one block of a file, in metres or in degrees from the system's own meridian.
struct PointBlock {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> z;
  /// Empty unless the route needs one.
  std::vector<double> epoch;

  // Filled by the route.
  std::vector<Refusal> refusals;
  /// The index of the operation that took each point, or that refused it.
  std::vector<std::uint16_t> operations;
  /// On the source system, in degrees from Greenwich.
  std::vector<double> longitude;
  std::vector<double> latitude;
  /// Empty unless asked for.
  std::vector<PointDetails> details;

  std::size_t size() const { return x.size(); }
};

}  // namespace proj_ign
