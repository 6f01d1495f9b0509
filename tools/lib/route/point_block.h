#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace proj_ign::route {

/// Why a point has no result.
enum class Refusal : std::uint8_t {
  none,
  outside_source,
  outside_target,
  outside_source_heights,
  outside_target_heights,
  outside_grid,
  missing_grid,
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

/// Points in metres, or in degrees from their system's own meridian.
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

  /// The coordinates of some points, and their way back with all that a route has filled.
  PointBlock some(std::span<const std::size_t> which) const;
  void put(std::span<const std::size_t> which, const PointBlock& part);
};

/// Points on their way along a route, in degrees from Greenwich. One that is lost has NaN for its longitude.
struct Places {
  std::vector<double> longitude;
  std::vector<double> latitude;
  std::vector<double> height;
  /// These two may be empty. The second is the sum of the squares of the steps' precision classes.
  std::vector<double> epoch;
  std::vector<double> variance;

  std::size_t size() const { return longitude.size(); }

  Places some(std::span<const std::size_t> which) const;
  void put(std::size_t index, const Places& from, std::size_t from_index);
};

}  // namespace proj_ign::route
