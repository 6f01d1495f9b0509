#include "grids/scale.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "base/message.h"
#include "base/text.h"
#include "base/wording.h"

namespace proj_ign::grids {
namespace {

Colour blend(std::span<const Colour> stops, double fraction) {
  const double along = std::clamp(fraction, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
  const std::size_t low = std::min(static_cast<std::size_t>(along), stops.size() - 2);
  Colour colour = 0;
  for (const unsigned shift : {0U, 8U, 16U}) {
    const double channel = std::lerp(stops[low] >> shift & 0xFFU, stops[low + 1] >> shift & 0xFFU,
                                     along - static_cast<double>(low));
    colour |= static_cast<Colour>(std::lround(channel)) << shift;
  }
  return colour;
}

/// ColorBrewer's RdBu, from blue (0) through white to red (1).
Colour diverging(double fraction) {
  constexpr std::array<Colour, 7> stops{0x053061, 0x4393C3, 0xC0DCEC, 0xF7F7F7, 0xFCCDB4, 0xD6604D, 0x67001F};
  return blend(stops, fraction);
}

/// A class between each limit and the next.
template <class Colouring>
Scale between(const std::vector<double>& limits, Colouring colour_at) {
  Scale scale;
  for (std::size_t i = 1; i < limits.size(); ++i) {
    const double fraction =
        limits.size() == 2 ? 0 : static_cast<double>(i - 1) / static_cast<double>(limits.size() - 2);
    scale.push_back(
        {limits[i], colour_at(fraction),
         tr("{low} to {high}", {{"low", rounded(limits[i - 1], 6)}, {"high", rounded(limits[i], 6)}})});
  }
  return scale;
}

}  // namespace

Colour ramp(double fraction) {
  constexpr std::array<Colour, 9> viridis{0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C,
                                          0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725};
  return blend(viridis, fraction);
}

Scale even_scale(double least, double greatest) {
  constexpr double most_classes = 18;
  constexpr double finest = 1e-4;
  const double step = round_step(std::max((greatest - least) / most_classes, finest));
  const double first = std::floor(least / step);
  std::vector limits{first * step};
  do {
    limits.push_back((first + static_cast<double>(limits.size())) * step);
  } while (limits.back() < greatest);
  return between(limits, ramp);
}

Scale logarithmic_scale(double least, double greatest) {
  constexpr double finest = 0.01;
  const bool mirrored = least < 0;
  std::vector limits{round_step(std::max({-least, greatest, finest}))};
  while (limits.size() < (mirrored ? 8 : 10) && limits.back() > 1.5 * finest)
    limits.push_back(round_step(limits.back() / 3));
  if (!mirrored) {
    limits.push_back(0);
    std::ranges::reverse(limits);
    return between(limits, [](double fraction) { return diverging(0.5 + fraction / 2); });
  }
  std::vector<double> both(limits.size());
  std::ranges::transform(limits, both.begin(), std::negate{});
  both.insert(both.end(), limits.rbegin(), limits.rend());
  return between(both, diverging);
}

const ScaleClass& class_of(const Scale& scale, double value) {
  return *std::lower_bound(scale.begin(), scale.end() - 1, value,
                           [](const ScaleClass& each, double sought) { return each.limit < sought; });
}

}  // namespace proj_ign::grids
