#include <algorithm>
#include <cstdio>
#include <exception>

#include "base/error.h"
#include "base/locations.h"
#include "base/text.h"
#include "batch/library/route.h"
#include "batch/program.h"
#include "proj_ign/batch.h"
#include "registry/cache.h"

using proj_ign::batch::Options;
using proj_ign::batch::Route;
using proj_ign::batch::Status;

namespace {

/// The patched database, then the places where the user may keep grids for PROJ, which a search path shuts
/// out.
proj_ign::batch::SearchPath patched_search_path() {
  using namespace proj_ign;
  batch::SearchPath folders = search_path(built_with_database());
  folders.emplace_back(proj_context_get_user_writable_directory(batch::Context{{}}, 0));
  const std::string listed = variable("PROJ_DATA").value_or(variable("PROJ_LIB").value_or(""));
  for (const std::string& folder : split(listed, ":")) folders.emplace_back(folder);
  return folders;
}

}  // namespace

struct proj_ign_transformation {
  Route route;
};

proj_ign_transformation* proj_ign_create(const char* source, const char* target, unsigned flags,
                                         char* message, size_t size) {
  try {
    if (source == nullptr || target == nullptr)
      throw proj_ign::UsageError{"the source or the target is NULL"};
    if (flags > (PROJ_IGN_EAST_FIRST | PROJ_IGN_THREE_D))
      throw proj_ign::UsageError{"a flag is not one of this version's"};
    const Options options{(flags & PROJ_IGN_EAST_FIRST) != 0, (flags & PROJ_IGN_THREE_D) != 0};
    return new proj_ign_transformation{{source, target, options, patched_search_path()}};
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
  const auto* kernels = proj_ign::batch::chosen_kernels();
  return kernels == nullptr ? "off" : kernels->instruction_set;
}
