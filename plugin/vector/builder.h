// Collects the steps of a program, and fuses neighbours as they come.
#pragma once

#include <array>
#include <cstddef>
#include <exception>
#include <functional>
#include <optional>
#include <vector>

#include "ops/ign_gr3d.h"
#include "vector/steps.h"

namespace proj_ign::vector {

/// The pipeline asks for something that the kernels do not do, so it is left to PROJ.
struct Unsupported : std::exception {};

inline void require(bool condition) {
  if (!condition) throw Unsupported{};
}

class Builder {
 public:
  void add(const Step& step);
  void add_grid_shift(const IgnGr3dSettings& settings, bool inverse);

  /// PROJ's push and pop. Coordinate 3 is the epoch.
  void push(std::size_t coordinate);
  void pop(std::size_t coordinate);

  std::vector<Step> finish();

  /// Makes z the epoch, and the epoch, which must be a constant, z.
  void swap_height_and_epoch();

  /// No step writes the points' epochs: what stands for them is followed here. By default, they are their
  /// own.
  struct Epoch {
    std::optional<double> constant;
    std::optional<std::size_t> slot;
    std::optional<EpochRule> rule;
  };
  Epoch epoch;
  /// Whether x and y are now angles in radians, which PROJ would wrap.
  bool in_radians = false;
  std::function<bool()> has_short_authalic_series;

 private:
  /// The step `distance` places before the last, if it is of this kind.
  template <class Kind>
  Kind* previous(std::size_t distance = 0) {
    return distance < steps_.size() ? std::get_if<Kind>(&steps_[steps_.size() - 1 - distance]) : nullptr;
  }

  std::size_t save(std::size_t coordinate);
  void add_affine(const Affine& map);
  void add_to_geographic(const Ellipsoid& ellipsoid);
  void add_shift(const DatumShift& shift);

  std::vector<Step> steps_;
  std::array<std::vector<std::size_t>, 3> pushed_slots_;
  std::array<bool, saved_slots> slot_in_use_{};
  std::vector<Epoch> pushed_epochs_;
};

}  // namespace proj_ign::vector
