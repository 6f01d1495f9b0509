// The vector kernels, compiled once per instruction set. They use Highway's headers and none of its library.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "vector/steps.h"

namespace proj_ign::vector {

/// Without `z`, heights are 0. Without `epoch`, or where it is HUGE_VAL, a point has none.
struct Arrays {
  std::size_t count = 0;
  double* x = nullptr;
  double* y = nullptr;
  double* z = nullptr;
  const double* epoch = nullptr;
};

struct Kernels {
  const char* instruction_set;

  /// Transforms in place. A point that a step declines is left as it was, with 1 in `declined` instead of 0.
  /// Returns how many were declined.
  std::size_t (*run)(std::span<const Step> steps, const Arrays& points, std::uint8_t* declined);

  /// The same for one point (x, y, z, epoch), with the same digits. False if it was declined.
  bool (*run_one)(std::span<const Step> steps, double* point);

  /// For each of the values, adds `weight` to its entry of `sums` for every one of `cuts` that it reaches.
  void (*count_cuts)(std::span<const double> cuts, std::int32_t weight, std::span<const double> values,
                     std::int32_t* sums);
};

/// Those that this processor can run, the fastest first. Never empty.
std::span<const Kernels> supported_kernels();

}  // namespace proj_ign::vector
