#include "grid/precision.h"

#include <array>
#include <cmath>
#include <limits>

namespace proj_ign {
namespace {

constexpr PrecisionClass no_info{std::numeric_limits<double>::quiet_NaN(), "no info"};

constexpr std::array<PrecisionClass, 12> by_code{{no_info,
                                                  {0.05, "under 5 cm"},
                                                  {0.10, "5 to 10 cm"},
                                                  {0.20, "10 to 20 cm"},
                                                  {0.50, "20 to 50 cm"},
                                                  {2, "1 to 2 m"},
                                                  {5, "2 to 5 m"},
                                                  {0.02, "under 2 cm"},
                                                  {0.01, "under 1 cm"},
                                                  no_info,
                                                  {1, "0.5 to 1 m"},
                                                  {0.05, "under 5 cm"}}};

PrecisionClass class_of(int code) {
  const auto index = static_cast<std::size_t>(code);
  return index < by_code.size() ? by_code[index] : no_info;
}

}  // namespace

std::optional<double> precision_bound(int code) {
  const double metres = class_of(code).metres;
  return std::isnan(metres) ? std::nullopt : std::optional{metres};
}

PrecisionClass precision_class(GridKind kind, int code) {
  // GR3D's header has "99>100" centimetres, which IGN's NTv2 file has as 2 m.
  if (code == 99 && kind == GridKind::geocentric_translation) return {2, "over 1 m"};
  return class_of(code);
}

}  // namespace proj_ign
