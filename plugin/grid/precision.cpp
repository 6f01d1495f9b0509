#include "grid/precision.h"

#include <array>
#include <cmath>
#include <limits>

#include "base/message.h"

namespace proj_ign {
namespace {

constexpr PrecisionClass no_info{std::numeric_limits<double>::quiet_NaN(), translatable("no info"),
                                 "no info"};

constexpr std::array<PrecisionClass, 9> classes{{{0.01, translatable("under 1 cm"), "< 1 cm"},
                                                 {0.02, translatable("under 2 cm"), "< 2 cm"},
                                                 {0.05, translatable("under 5 cm"), "< 5 cm"},
                                                 {0.10, translatable("5 to 10 cm"), "5 / 10 cm"},
                                                 {0.20, translatable("10 to 20 cm"), "10 / 20 cm"},
                                                 {0.50, translatable("20 to 50 cm"), "20 / 50 cm"},
                                                 {1, translatable("0.5 to 1 m"), "0.5 / 1 m"},
                                                 {2, translatable("1 to 2 m"), "1 / 2 m"},
                                                 {5, translatable("2 to 5 m"), "2 / 5 m"}}};

PrecisionClass class_of(int code) {
  constexpr double none = std::numeric_limits<double>::max();
  constexpr std::array bounds{none, 0.05, 0.1, 0.2, 0.5, 2.0, 5.0, 0.02, 0.01, none, 1.0, 0.05};
  const auto index = static_cast<std::size_t>(code);
  return precision_class_within(index < bounds.size() ? bounds[index] : none);
}

}  // namespace

PrecisionClass precision_class_within(double metres) {
  for (const PrecisionClass& each : classes) {
    if (metres <= each.metres + 1e-9) return each;
  }
  return no_info;
}

std::optional<double> precision_bound(int code) {
  const double metres = class_of(code).metres;
  return std::isnan(metres) ? std::nullopt : std::optional{metres};
}

PrecisionClass precision_class(GridKind kind, int code) {
  // GR3D's header has "99>100" centimetres, which IGN's NTv2 file has as 2 m.
  if (code == 99 && kind == GridKind::geocentric_translation) return {2, translatable("over 1 m")};
  return class_of(code);
}

}  // namespace proj_ign
