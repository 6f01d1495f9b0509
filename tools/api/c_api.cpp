#include <algorithm>
#include <cstdio>
#include <exception>

#include "base/error.h"
#include "libproj/catalogue.h"
#include "libproj/transformation.h"
#include "proj_ign/batch.h"
#include "vector/program.h"

using proj_ign::batch::Status;

struct proj_ign_transformation {
  proj_ign::libproj::Transformation route;
};

proj_ign_transformation* proj_ign_create(const char* source, const char* target, unsigned flags,
                                         char* message, size_t size) {
  try {
    if (source == nullptr || target == nullptr)
      throw proj_ign::UsageError{"the source or the target is NULL"};
    if (flags > (PROJ_IGN_EAST_FIRST | PROJ_IGN_THREE_D))
      throw proj_ign::UsageError{"a flag is not one of this version's"};
    const bool three_d = (flags & PROJ_IGN_THREE_D) != 0;
    return new proj_ign_transformation{{{source, three_d},
                                        {target, three_d},
                                        (flags & PROJ_IGN_EAST_FIRST) != 0,
                                        proj_ign::libproj::patched_search_path()}};
  } catch (const std::exception& error) {
    if (message != nullptr) std::snprintf(message, size, "%s", error.what());
    return nullptr;
  }
}

void proj_ign_destroy(proj_ign_transformation* transformation) { delete transformation; }

size_t proj_ign_transform(const proj_ign_transformation* transformation, size_t count, double* x, double* y,
                          double* z, const double* epoch, uint8_t* status, int32_t* operation,
                          unsigned threads) {
  const auto all = [count](auto* first) { return std::span{first, first == nullptr ? 0 : count}; };
  if (transformation == nullptr || x == nullptr || y == nullptr) {
    std::ranges::fill(all(status), PROJ_IGN_FAILED);
    std::ranges::fill(all(operation), -1);
    return count;
  }
  return transformation->route.transform(
      {all(x), all(y), all(z), all(epoch), all(reinterpret_cast<Status*>(status)), all(operation)}, threads);
}

const proj_ign_operation* proj_ign_get_operation(const proj_ign_transformation* transformation,
                                                 int32_t index) {
  if (transformation == nullptr || index < 0) return nullptr;
  const auto& operations = transformation->route.operations();
  return static_cast<size_t>(index) < operations.size() ? &operations[static_cast<size_t>(index)] : nullptr;
}

const char* proj_ign_instruction_set() {
  const auto* kernels = proj_ign::vector::chosen_kernels();
  return kernels == nullptr ? "off" : kernels->instruction_set;
}
