#include "datasets/raster/voids.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>

namespace proj_ign::datasets {
namespace {

/// Their decimals vary, as in -9999.9.
constexpr std::array usual_voids{-9999.0,   -32767.0,   -32768.0,      -99999.0,
                                 -999999.0, -9999999.0, -2147483647.0, -2147483648.0};
constexpr std::array usual_markers{-99.0,   -999.0,  -9998.0,  -8888.0,      9999.0,      32767.0,
                                   65535.0, 99999.0, 999999.0, 2147483647.0, 4294967295.0};
constexpr double hugest_value = 1e30;
/// From a void to the nearest true value, below them and above them.
constexpr std::array least_gaps{50.0, 1000.0};

PixelState state_of(double value) {
  if (std::ranges::count(usual_voids, std::trunc(value)) > 0) return PixelState::empty;
  return std::ranges::count(usual_markers, std::trunc(value)) > 0 ? PixelState::marker : PixelState::filled;
}

/// The least value of the filled pixels, and the next, after multiplying them by `sign`.
template <class Value>
std::array<double, 2> least_two(std::span<const Value> values, std::span<const PixelState> states,
                                double sign) {
  std::array<double, 2> least{INFINITY, INFINITY};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double value = sign * values[i];
    if (value >= least[1] || states[i] != PixelState::filled || value == least[0]) continue;
    least = {std::min(value, least[0]), std::max(value, least[0])};
  }
  return least;
}

}  // namespace

template <class Value>
bool may_have_voids(std::span<const Value> values, std::optional<double> nodata) {
  if constexpr (std::is_integral_v<Value>) {
    return nodata && *nodata >= 0 && *nodata < 256 &&
           std::ranges::count(values, static_cast<Value>(*nodata)) > 0;
  } else {
    const auto own = static_cast<Value>(nodata.value_or(NAN));
    int found = 0;
    const auto look_at = [&](auto some) {
      for (const Value value : some)
        found |= static_cast<int>(!(value > -99)) | static_cast<int>(value >= 9999) |
                 static_cast<int>(value == own);
    };
    // With a fixed count and no branch, the compiler uses vectors.
    constexpr std::size_t run = 64;
    for (; values.size() >= run; values = values.subspan(run)) look_at(values.template first<run>());
    look_at(values);
    return found != 0;
  }
}

template <class Value>
ValueRange find_voids(std::span<const Value> values, std::span<PixelState> states) {
  ValueRange range;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::abs(values[i]) < hugest_value || states[i] != PixelState::filled) continue;
    states[i] = PixelState::empty;
    range.void_value = values[i];
  }
  for (const double sign : {1.0, -1.0}) {
    for (PixelState state = PixelState::empty; state != PixelState::filled;) {
      const auto [extreme, next] = least_two<Value>(values, states, sign);
      if (std::isinf(extreme)) break;
      const double value = sign * extreme;
      state = next - extreme > least_gaps.at(sign > 0 ? 0 : 1) ? state_of(value) : PixelState::filled;
      if (state == PixelState::empty) {
        range.void_value = value;
      } else {
        range = {std::min(range.least, value), std::max(range.most, value), range.void_value};
      }
      for (std::size_t i = 0; state != PixelState::filled && i < values.size(); ++i)
        states[i] = values[i] == value && states[i] == PixelState::filled ? state : states[i];
    }
  }
  return range;
}

template bool may_have_voids(std::span<const std::uint8_t>, std::optional<double>);
template bool may_have_voids(std::span<const float>, std::optional<double>);
template bool may_have_voids(std::span<const double>, std::optional<double>);
template ValueRange find_voids(std::span<const float>, std::span<PixelState>);
template ValueRange find_voids(std::span<const double>, std::span<PixelState>);

}  // namespace proj_ign::datasets
