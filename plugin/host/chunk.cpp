#include "host/chunk.h"

#include <algorithm>
#include <cmath>
#include <new>

namespace proj_ign::host {

std::unique_ptr<Chunk> Chunk::make(const Library& library, PJ* operation, PJ_DIRECTION direction,
                                   Errors errors) {
  return std::unique_ptr<Chunk>{new (std::nothrow) Chunk{library, operation, direction, errors}};
}

Chunk::Chunk(const Library& library, PJ* operation, PJ_DIRECTION direction, Errors errors)
    : library_{library}, operation_{operation}, direction_{direction}, errors_{errors} {
  if (errors == Errors::combined) library.reset_error(operation);
  error_ = context_error_ = library.error_of(operation);
  only_program_ = program_for_every_point();
}

void Chunk::set(std::size_t i, PJ_COORD point) {
  for (std::size_t coordinate = 0; coordinate < columns_.size(); ++coordinate) {
    columns_[coordinate][i] = point.v[coordinate];
  }
}

/// A lone pipeline leaves PROJ no choice, unless the transformation has an epoch of its own to give each
/// point.
const vector::Program* Chunk::program_for_every_point() const {
  if (trusted_program(operation_, direction_) == nullptr) return nullptr;
  constexpr double no_real_epoch = -1e9;
  Note note;
  const PJ_COORD seen =
      library_.transform(operation_, direction_, {{note.point.x, note.point.y, 0, no_real_epoch}});
  return seen.xyzt.t == no_real_epoch ? note.program : nullptr;
}

/// Points go to PROJ out of order, so the error that the last of them would have left is worked out here.
void Chunk::record_error(std::size_t i, PJ_COORD result) {
  const int error = library_.error_of(operation_);
  if (errors_ == Errors::combined) {
    if (error == 0) return;
    error_ = error_ == 0 || error_ == error ? error : PROJ_ERR_COORD_TRANSFM;
    library_.reset_error(operation_);
  } else if (error != context_error_ || result.v[0] == HUGE_VAL) {
    context_error_ = error;
    if (i < error_index_) return;
    error_ = error;
    error_index_ = i;
  }
}

void Chunk::note_choices(std::size_t count) {
  Note note;
  for (std::size_t i = 0; i < count; ++i) {
    const PJ_COORD point = at(i);
    note.point = point.xy;
    note.program = nullptr;
    const PJ_COORD result = library_.transform(operation_, direction_, point);
    programs_[i] = note.program;
    // A point that was only noted is unchanged, unless the transformation has an epoch of its own.
    if (note.program != nullptr && result.xyzt.t == point.xyzt.t) {
      if (note.is_selector && std::isinf(point.xyzt.t)) selector_ = note.program;
      if (context_error_ == 0) continue;
    }
    set(i, result);
    record_error(i, result);
  }
}

std::size_t Chunk::run(const vector::Program& program, Columns& columns, std::size_t count,
                       std::uint8_t* declined) const {
  auto& [x, y, z, t] = columns;
  const std::size_t refusals =
      vector::chosen_kernels()->run(program.steps, {count, x.data(), y.data(), z.data(), t.data()}, declined);
  for (std::size_t i = 0; program.final_epoch && i < count; ++i) {
    if (declined[i] == 0) t[i] = *program.final_epoch;
  }
  return refusals;
}

void Chunk::run_noted(std::size_t count) {
  const auto noted = std::span{programs_}.first(count);
  if (noted[0] != nullptr && std::equal(noted.begin() + 1, noted.end(), noted.begin())) {
    run(*noted[0], columns_, count, declined_.data());
    return;
  }
  declined_.fill(0);
  for (std::size_t first = 0; first < count; ++first) {
    const vector::Program* program = noted[first];
    if (program == nullptr) continue;
    std::array<std::uint16_t, capacity> places;
    std::size_t found = 0;
    for (std::size_t i = first; i < count; ++i) {
      if (noted[i] != program) continue;
      noted[i] = nullptr;
      for (std::size_t c = 0; c < columns_.size(); ++c) gathered_[c][found] = columns_[c][i];
      places[found++] = static_cast<std::uint16_t>(i);
    }
    std::array<std::uint8_t, capacity> declined;
    run(*program, gathered_, found, declined.data());
    for (std::size_t j = 0; j < found; ++j) {
      for (std::size_t c = 0; c < columns_.size(); ++c) columns_[c][places[j]] = gathered_[c][j];
      declined_[places[j]] = declined[j];
    }
  }
}

void Chunk::run_by_proj(std::size_t i) {
  const PJ_COORD result = library_.transform(operation_, direction_, at(i));
  set(i, result);
  record_error(i, result);
}

void Chunk::transform(bool is_last) {
  // The last point of all is PROJ's, whose record of the last operation used is then right.
  const std::size_t count = is_last ? size - 1 : size;
  error_index_ = 0;
  bool any_declined = count != 0;
  if (only_program_ != nullptr) {
    any_declined = run(*only_program_, columns_, count, declined_.data()) != 0;
  } else if (count != 0) {
    note_choices(count);
    run_noted(count);
    only_program_ = selector_ != nullptr ? selector_ : program_for_every_point();
  }
  for (std::size_t i = 0; any_declined && i < count; ++i) {
    if (declined_[i] != 0) run_by_proj(i);
  }
  if (!is_last) return;
  run_by_proj(count);
  if (error_ == library_.error_of(operation_)) return;
  library_.reset_error(operation_);
  library_.set_error(operation_, error_);
}

}  // namespace proj_ign::host
