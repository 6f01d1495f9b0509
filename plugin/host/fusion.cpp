#include "host/fusion.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <memory>
#include <string_view>
#include <utility>

#include "host/french.h"
#include "vector/authalic.h"
#include "vector/tags.h"

namespace proj_ign::host {
namespace {

using vector::Direction;
using ByValue = PJ_COORD (*)(PJ_COORD, PJ*);
using ByReference = void (*)(PJ_COORD&, PJ*);

thread_local Note* current_note = nullptr;

enum class State { fresh, compiling, on_trial, trusted, stock };

/// One direction of a pipeline. Some hosts share a PJ between threads, which then never wait for each other.
struct Way {
  void* stock = nullptr;
  std::atomic<State> state = State::fresh;
  vector::Program program;
  bool is_selector = false;
};

/// A PJ has no free member, so its short name, which PROJ only ever prints, points to a copy at the start
/// of this.
struct Fused {
  std::array<char, 16> short_name{"pipeline"};
  const Library* library;
  const vector::Kernels* kernels;
  Destructor stock_destructor;
  bool has_our_step;
  std::array<Way, 2> ways{};
};

Fused& fused_of(PJ* pipeline) {
  return *reinterpret_cast<Fused*>(const_cast<char*>(head_of(pipeline).short_name));
}

vector::Authalic authalic_of(const Library& library, PJ_CONTEXT* context) {
  return vector::authalic_of([&](const char* text) { return library.create(context, text); },
                             library.transform, library.destroy);
}

State compile(Fused& fused, PJ* pipeline, Direction direction) noexcept {
  try {
    if (head_of(pipeline).parent != nullptr) return State::stock;
    // Any other keeps PROJ's result to the last digit.
    if (!fused.has_our_step && !is_french(*fused.library, pipeline)) return State::stock;
    auto program =
        vector::compile(vector::steps_of(vector::with_own_operations(parameters_of(pipeline)), direction),
                        [&] { return authalic_of(*fused.library, head_of(pipeline).context); });
    if (!program) return State::stock;
    Way& way = fused.ways[static_cast<std::size_t>(direction)];
    way.program = std::move(*program);
    way.is_selector = is_french_selector(*fused.library, pipeline);
    return State::on_trial;
  } catch (const std::exception&) {
    return State::stock;  // whose steps report the missing grid
  }
}

bool run(const Fused& fused, const vector::Program& program, PJ_COORD& point) {
  if (!fused.kernels->run_one(program.steps, point.v)) return false;
  if (program.final_epoch) point.xyzt.t = *program.final_epoch;
  return true;
}

/// Within 0.01 mm, be they metres or angles.
bool agree(PJ_COORD ours, PJ_COORD stock) {
  const double tolerance = std::max(std::abs(ours.v[0]), std::abs(ours.v[1])) > 400 ? 1e-5 : 1e-10;
  return std::abs(ours.v[0] - stock.v[0]) < tolerance && std::abs(ours.v[1] - stock.v[1]) < tolerance &&
         std::abs(ours.v[2] - stock.v[2]) < 1e-5 && ours.v[3] == stock.v[3];
}

void run_stock(const Fused& fused, const Way& way, PJ_COORD& point, PJ* pipeline) {
  if (fused.library->passes_points_by_reference()) {
    reinterpret_cast<ByReference>(way.stock)(point, pipeline);
  } else {
    point = reinterpret_cast<ByValue>(way.stock)(point, pipeline);
  }
}

/// A program is trusted once it has given PROJ's result on a point. A setting or a version of PROJ that gives
/// a step another meaning thus turns it off.
void run_untrusted(PJ_COORD& point, PJ* pipeline, Direction direction) {
  Fused& fused = fused_of(pipeline);
  Way& way = fused.ways[static_cast<std::size_t>(direction)];
  if (State fresh = State::fresh;
      way.state == fresh && way.state.compare_exchange_strong(fresh, State::compiling)) {
    way.state = compile(fused, pipeline, direction);
  }
  PJ_COORD ours = point;
  const bool tried = way.state == State::on_trial && run(fused, way.program, ours);
  run_stock(fused, way, point, pipeline);
  if (!tried) return;
  const bool right = agree(ours, point);
  way.state = right ? State::trusted : State::stock;
  if (right) point = ours;
}

template <Direction direction>
void by_reference(PJ_COORD& point, PJ* pipeline) {
  const Fused& fused = fused_of(pipeline);
  const Way& way = fused.ways[static_cast<std::size_t>(direction)];
  if (way.state.load(std::memory_order_acquire) != State::trusted)
    return run_untrusted(point, pipeline, direction);
  Note* note = current_note;
  if (note != nullptr && note->point.x == point.xy.x && note->point.y == point.xy.y) {
    note->program = &way.program;
    note->is_selector = way.is_selector;
  } else if (!run(fused, way.program, point)) {
    run_stock(fused, way, point, pipeline);
  }
}

template <Direction direction>
PJ_COORD by_value(PJ_COORD point, PJ* pipeline) {
  by_reference<direction>(point, pipeline);
  return point;
}

template <Direction direction>
void* entry_for(const Library& library) {
  return library.passes_points_by_reference() ? reinterpret_cast<void*>(by_reference<direction>)
                                              : reinterpret_cast<void*>(by_value<direction>);
}

PJ* destruct(PJ* pipeline, int error) {
  const std::unique_ptr<Fused> fused{&fused_of(pipeline)};
  return fused->stock_destructor(pipeline, error);
}

/// PROJ makes a set of candidates out of the first of them, whose functions it clears.
bool is_set(const Head& head) {
  return head.forward_2d == nullptr && head.forward_3d == nullptr && head.forward_4d == nullptr;
}

const Way* own_way(PJ* operation, PJ_DIRECTION direction) {
  if (head_of(operation).destructor != destruct || is_set(head_of(operation))) return nullptr;
  return &fused_of(operation).ways[direction == PJ_FWD ? 0 : 1];
}

}  // namespace

Note::Note() : outer_{std::exchange(current_note, this)} {}
Note::~Note() { current_note = outer_; }

void fuse(const Library& library, PJ* pipeline) noexcept {
  Head& head = head_of(pipeline);
  if (!library.known_release() || head.forward_4d == nullptr || head.parameters == nullptr ||
      head.parameters->text() != std::string_view{"proj=pipeline"}) {
    return;
  }
  bool has_our_step = false;
  bool has_projection = false;
  for (const ParameterNode* node = head.parameters; node != nullptr; node = node->next) {
    constexpr std::string_view key = "proj=";
    const std::string_view word = node->text();
    has_our_step |= is_ours(word);
    has_projection |= word.starts_with(key) && vector::is_projection(word.substr(key.size()));
  }
  if (!has_our_step && !has_projection) return;
  try {
    const vector::Kernels* kernels = vector::chosen_kernels();
    if (kernels == nullptr) return;
    auto* fused = new Fused{.library = &library,
                            .kernels = kernels,
                            .stock_destructor = head.destructor,
                            .has_our_step = has_our_step};
    head.short_name = fused->short_name.data();
    head.destructor = destruct;
    fused->ways[0].stock = std::exchange(head.forward_4d, entry_for<Direction::forward>(library));
    if (head.inverse_4d == nullptr) return;
    fused->ways[1].stock = std::exchange(head.inverse_4d, entry_for<Direction::inverse>(library));
  } catch (const std::bad_alloc&) {
    // The pipeline is still PROJ's own.
  }
}

bool may_run_fused(PJ* operation, PJ_DIRECTION direction) {
  if (is_set(head_of(operation))) return vector::chosen_kernels() != nullptr;
  const Way* way = own_way(operation, direction);
  return way != nullptr && way->state != State::stock;
}

const vector::Program* trusted_program(PJ* operation, PJ_DIRECTION direction) {
  const Way* way = own_way(operation, direction);
  return way != nullptr && way->state == State::trusted ? &way->program : nullptr;
}

}  // namespace proj_ign::host
