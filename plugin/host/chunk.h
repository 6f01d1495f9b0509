#pragma once

#include <proj.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "host/fusion.h"

namespace proj_ign::host {

/// The points of one array call, a few hundred at a time. Each goes through the real proj_trans, which
/// chooses its operation; those that reach a compiled pipeline are only noted, then computed together.
/// Any that the kernels decline go through proj_trans again, for good. Once PROJ has chosen a selector,
/// it is not asked again.
class Chunk {
 public:
  static constexpr std::size_t capacity = 512;

  /// The error that the call leaves: proj_trans_generic's, or proj_trans_array's.
  enum class Errors { last, combined };

  /// On the heap, as a host's threads may have small stacks. Null without memory.
  static std::unique_ptr<Chunk> make(const Library& library, PJ* operation, PJ_DIRECTION direction,
                                     Errors errors);

  std::span<double> column(std::size_t coordinate) { return std::span{columns_[coordinate]}.first(size); }

  /// In place. After the last chunk, the operation is as PROJ would have left it.
  void transform(bool is_last);

  std::size_t size = 0;

 private:
  using Columns = std::array<std::array<double, capacity + 8>, 4>;

  Chunk(const Library& library, PJ* operation, PJ_DIRECTION direction, Errors errors);

  PJ_COORD at(std::size_t i) const {
    return {{columns_[0][i], columns_[1][i], columns_[2][i], columns_[3][i]}};
  }
  void set(std::size_t i, PJ_COORD point);

  void note_choices(std::size_t count);
  const vector::Program* program_for_every_point() const;
  std::size_t run(const vector::Program& program, Columns& columns, std::size_t count,
                  std::uint8_t* declined) const;
  void run_noted(std::size_t count);
  void run_by_proj(std::size_t i);
  void record_error(std::size_t i, PJ_COORD result);

  const Library& library_;
  PJ* operation_;
  PJ_DIRECTION direction_;
  Errors errors_;
  const vector::Program* only_program_;
  const vector::Program* selector_ = nullptr;

  int context_error_;  // as it now stands
  int error_;          // as the call should leave it
  std::size_t error_index_ = 0;

  alignas(64) Columns columns_;
  alignas(64) Columns gathered_;
  std::array<const vector::Program*, capacity> programs_;
  std::array<std::uint8_t, capacity> declined_;
};

}  // namespace proj_ign::host
