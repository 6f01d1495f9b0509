#pragma once

#include <algorithm>
#include <optional>
#include <span>

namespace proj_ign {

/// Degrees from Greenwich, limits included. An area of use that crosses the 180th meridian has its west
/// greater than its east.
struct Box {
  double west = 0;
  double south = 0;
  double east = 0;
  double north = 0;

  bool contains(double longitude, double latitude, double margin = 0) const {
    // A limit given in one unit or projection comes back a tenth of a millimetre off.
    margin += 2e-9;
    const bool past_west = longitude >= west - margin || west == -180;
    const bool before_east = longitude <= east + margin || east == 180;
    return (west <= east ? past_west && before_east : past_west || before_east) &&
           latitude >= south - margin && latitude <= north + margin;
  }

  /// The same box with its east to the east of its west, past 180 if need be.
  Box unwrapped() const { return {west, south, east < west ? east + 360 : east, north}; }

  void extend_to(double longitude, double latitude) {
    *this = {std::min(west, longitude), std::min(south, latitude), std::max(east, longitude),
             std::max(north, latitude)};
  }
  void extend_to(const Box& other) {
    extend_to(other.west, other.south);
    extend_to(other.east, other.north);
  }

  bool operator==(const Box&) const = default;
};

inline constexpr Box whole_world{-180, -90, 180, 90};

/// What two boxes share, in the longitudes of the first, if that is more than a line. Both are unwrapped.
inline std::optional<Box> overlap(const Box& first, const Box& second) {
  constexpr double hair = 1e-9;
  for (const double turn : {0.0, 360.0, -360.0}) {
    const Box shared{std::max(first.west, second.west + turn), std::max(first.south, second.south),
                     std::min(first.east, second.east + turn), std::min(first.north, second.north)};
    if (shared.east - shared.west > hair && shared.north - shared.south > hair) return shared;
  }
  return std::nullopt;
}

inline bool any_contains(std::span<const Box> boxes, double longitude, double latitude, double margin = 0) {
  return std::ranges::any_of(boxes,
                             [&](const Box& box) { return box.contains(longitude, latitude, margin); });
}

}  // namespace proj_ign
