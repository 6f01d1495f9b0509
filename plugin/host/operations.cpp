#include "host/operations.h"

#include <array>
#include <atomic>
#include <cmath>
#include <cstdio>
#include <memory>
#include <utility>

#include "base/error.h"
#include "host/library.h"
#include "host/pipeline.h"
#include "host/way_in.h"
#include "ops/kinds.h"

namespace proj_ign::host {
namespace {

/// What a PJ of ours holds in `opaque`.
struct Instance {
  const Library& library;
  std::unique_ptr<Operation> operation;
  Destructor stock_destructor;
  std::atomic<bool> has_complained = false;
};

Vec3 fail(const Instance& instance, PJ* pj, int error) {
  instance.library.set_error(pj, error);
  return {HUGE_VAL, HUGE_VAL, HUGE_VAL};
}

Vec3 fail_saying(const std::exception& cause, Instance& instance, PJ* pj, int error) {
  if (!instance.has_complained.exchange(true)) instance.library.log(pj, cause.what());
  return fail(instance, pj, error);
}

template <auto direction>
Vec3 apply(Vec3 point, PJ* pj) noexcept {
  auto& instance = *static_cast<Instance*>(head_of(pj).opaque);
  if (!std::isfinite(point.x + point.y + point.z)) {
    return fail(instance, pj, PROJ_ERR_COORD_TRANSFM_INVALID_COORD);
  }
  try {
    if (const auto result = (*instance.operation.*direction)(point)) return *result;
    return fail(instance, pj, PROJ_ERR_COORD_TRANSFM_OUTSIDE_GRID);
  } catch (const NoTransformation& error) {
    return fail_saying(error, instance, pj, PROJ_ERR_COORD_TRANSFM_NO_OPERATION);
  } catch (const std::exception& error) {
    return fail_saying(error, instance, pj, PROJ_ERR_INVALID_OP_FILE_NOT_FOUND_OR_INVALID);
  }
}

PJ_XYZ forward(PJ_LPZ point, PJ* pj) {
  const Vec3 result = apply<&Operation::forward>({point.lam, point.phi, point.z}, pj);
  return {result.x, result.y, result.z};
}

PJ_LPZ inverse(PJ_XYZ point, PJ* pj) {
  const Vec3 result = apply<&Operation::inverse>({point.x, point.y, point.z}, pj);
  return {result.x, result.y, result.z};
}

PJ* destruct_instance(PJ* pj, int error) {
  const std::unique_ptr<Instance> instance{
      static_cast<Instance*>(std::exchange(head_of(pj).opaque, nullptr))};
  return instance->stock_destructor(pj, error);
}

/// PROJ's `noop` allocates the PJ, whose size only PROJ knows, and sets its units to "whatever".
PJ* allocate(const Library& library, const OperationKind& kind) {
  if (!library.known_layout()) {
    std::fprintf(
        stderr,
        "proj-ign: +proj=%s is refused: the private layout of %s is not one that this version knows. "
        "Use `proj-ign run --portable`, or a newer proj-ign.\n",
        kind.name, library.file().c_str());
    return nullptr;
  }
  PJ* pj = library.stock_noop(nullptr);
  if (pj == nullptr) return nullptr;
  head_of(pj).short_name = kind.name;
  head_of(pj).description = kind.description;
  return pj;
}

PJ* set_up(const Library& library, const OperationKind& kind, PJ* pj) noexcept {
  Head& head = head_of(pj);
  const auto refuse = [&](const std::exception& cause, int error) {
    library.log(pj, cause.what());
    note_step_failure(kind.name, cause.what());
    return head.destructor(pj, error);
  };
  try {
    auto operation = kind.make(step_parameters(pj));
    head.opaque = new Instance{library, std::move(operation), head.destructor};
  } catch (const ParameterError& error) {
    return refuse(error, PROJ_ERR_INVALID_OP_ILLEGAL_ARG_VALUE);
  } catch (const DataError& error) {
    return refuse(error, PROJ_ERR_INVALID_OP_FILE_NOT_FOUND_OR_INVALID);
  } catch (const std::exception& error) {
    return refuse(error, PROJ_ERR_OTHER);
  }
  library.stock_noop(pj);
  head.destructor = destruct_instance;
  head.forward_3d = forward;
  head.inverse_3d = inverse;
  head.forward_4d = head.inverse_4d = nullptr;
  return pj;
}

/// PROJ calls a constructor twice: with null to allocate, then with the parameters in place.
template <std::size_t index>
PJ* construct(PJ* pj) noexcept {
  const Library* library = Library::of_caller(__builtin_return_address(0));
  if (library == nullptr) return nullptr;
  return pj == nullptr ? allocate(*library, operation_kinds[index])
                       : set_up(*library, operation_kinds[index], pj);
}

template <std::size_t... index>
constexpr auto entries(std::index_sequence<index...> /*unused*/) {
  return std::array{
      PJ_OPERATIONS{operation_kinds[index].name, construct<index>, &operation_kinds[index].description}...};
}

}  // namespace

std::span<const PJ_OPERATIONS> own_operations() {
  static constexpr auto all = entries(std::make_index_sequence<operation_kinds.size()>{});
  return all;
}

PJ* construct_carried(PJ* pj) noexcept {
  const Library* library = Library::of_caller(__builtin_return_address(0));
  if (library == nullptr) return nullptr;
  for (const ParameterNode* node = pj == nullptr ? nullptr : head_of(pj).parameters; node != nullptr;
       node = node->next) {
    const std::string_view word = node->text();
    for (const OperationKind& kind : operation_kinds) {
      if (!word.starts_with(carried_name) || word.substr(carried_name.size()) != kind.name) continue;
      head_of(pj).short_name = kind.name;
      head_of(pj).description = kind.description;
      return set_up(*library, kind, pj);
    }
  }
  return library->stock_carrier(pj);
}

const Library* library_of_own_operation(PJ* object) {
  const Head& head = head_of(object);
  for (const OperationKind& kind : operation_kinds) {
    if (head.description == kind.description) return &static_cast<const Instance*>(head.opaque)->library;
  }
  return nullptr;
}

}  // namespace proj_ign::host
