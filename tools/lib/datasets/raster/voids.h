// The pixels that have no value, whether or not their file declares them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace proj_ign::datasets {

/// A marker, such as -999 or 9999, may be a void or a class. It keeps its value, and is not blended either.
enum class PixelState : std::uint8_t { empty, filled, marker };

/// False if no pixel is `nodata`, or like a void. It is fast.
template <class Value>
bool may_have_voids(std::span<const Value> values, std::optional<double> nodata);

struct ValueRange {
  double least = 0;
  double most = 0;
  /// The value of a void that is not declared, such as -9999 or NaN.
  std::optional<double> void_value;
};

/// A void is a usual value for one, and lies far from all the others. It finds those among the pixels that
/// are filled, and gives the range of the rest.
template <class Value>
ValueRange find_voids(std::span<const Value> values, std::span<PixelState> states);

}  // namespace proj_ign::datasets
