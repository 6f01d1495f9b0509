// The functions of libproj that the module stands in for. exports.map hides everything else.
#include <proj.h>

#include "host/library.h"

/// libproj finds an operation by calling this through its PLT, so a library loaded ahead of it answers.
extern "C" __attribute__((visibility("default"))) const PJ_OPERATIONS* proj_list_operations() {
  static constexpr PJ_OPERATIONS none{};
  const auto* library = proj_ign::host::Library::of_caller(__builtin_return_address(0));
  return library == nullptr ? &none : library->operations();
}
