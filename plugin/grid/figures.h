// A grid's values as the decimal figures that were published.
#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "grid/grid.h"

namespace proj_ign {

/// False for NaN, and for a value that no shift on Earth reaches.
inline bool is_plausible(double value) { return std::abs(value) < 1e6; }

/// 64-bit FNV-1a.
std::uint64_t checksum(std::string_view bytes);

/// Sixteen hexadecimal digits that stand for a grid's values to 0.01 mm, whatever file held them.
std::string fingerprint(const Grid& grid);

/// Replaces values that were float32 by the decimal figures they were made from, if they all can have been.
void recover_decimals(std::vector<double>& values);

}  // namespace proj_ign
