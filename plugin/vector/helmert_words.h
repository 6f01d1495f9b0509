// A Helmert set as the parameters of a PROJ string, for the patch and for Route alike.
#pragma once

#include <cmath>
#include <string>
#include <string_view>
#include <utility>

#include "base/text.h"
#include "geodesy/helmert.h"

namespace proj_ign::vector {

/// Less the noise of the trip to radians and back.
inline std::string figure(double value) { return shortest(std::round(value * 1e10) / 1e10 + 0.0); }

/// Zeros are left out. Rates take the prefix "d".
inline std::string helmert_words(const Helmert& set, std::string_view prefix) {
  const Vec3 seconds = Angle::from_radians(1).arc_seconds() * set.rotation;
  std::string words;
  for (const auto& [name, value] : {std::pair{"x", set.translation.x},
                                    {"y", set.translation.y},
                                    {"z", set.translation.z},
                                    {"s", set.scale_difference * 1e6},
                                    {"rx", seconds.x},
                                    {"ry", seconds.y},
                                    {"rz", seconds.z}}) {
    if (figure(value) != "0") words += cat(" +", prefix, name, '=', figure(value));
  }
  return words;
}

/// PROJ's own step for a set that has rates.
inline std::string drifting_words(const Helmert& set, const Helmert& rates, double epoch) {
  return cat("+proj=helmert", helmert_words(set, ""), helmert_words(rates, "d"), " +t_epoch=", epoch,
             " +convention=position_vector");
}

}  // namespace proj_ign::vector
