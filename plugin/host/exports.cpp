// The functions of libproj that the module stands in for. exports.map hides everything else.
#include <proj.h>

#include "host/arrays.h"
#include "host/library.h"

using proj_ign::host::Library;

#define PROJ_IGN_EXPORT extern "C" __attribute__((visibility("default")))

/// libproj finds an operation by calling this through its PLT, so a library loaded ahead of it answers.
PROJ_IGN_EXPORT const PJ_OPERATIONS* proj_list_operations() {
  static constexpr PJ_OPERATIONS none{};
  const Library* library = Library::of_caller(__builtin_return_address(0));
  return library == nullptr ? &none : library->operations();
}

PROJ_IGN_EXPORT size_t proj_trans_generic(PJ* P, PJ_DIRECTION direction, double* x, size_t sx, size_t nx,
                                          double* y, size_t sy, size_t ny, double* z, size_t sz, size_t nz,
                                          double* t, size_t st, size_t nt) {
  const Library* library = P == nullptr ? nullptr : Library::of_object(P, __builtin_return_address(0));
  if (library == nullptr) return 0;
  return transform_generic(*library, P, direction, {{{x, sx, nx}, {y, sy, ny}, {z, sz, nz}, {t, st, nt}}});
}

PROJ_IGN_EXPORT int proj_trans_array(PJ* P, PJ_DIRECTION direction, size_t n, PJ_COORD* coord) {
  const Library* library = P == nullptr ? nullptr : Library::of_object(P, __builtin_return_address(0));
  if (library == nullptr) return PROJ_ERR_OTHER_API_MISUSE;
  return transform_array(*library, P, direction, n, coord);
}
