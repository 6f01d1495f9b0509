// The functions of libproj that the module stands in for. exports.map hides everything else.
#include <proj.h>

#include "base/text.h"
#include "host/arrays.h"
#include "host/library.h"
#include "host/recognition.h"
#include "host/way_in.h"
#include "vector/definition.h"

using namespace proj_ign;
using namespace proj_ign::host;

#define PROJ_IGN_EXPORT extern "C" __attribute__((visibility("default")))

/// libproj finds an operation by calling this through its PLT, so a library loaded ahead of it answers.
PROJ_IGN_EXPORT const PJ_OPERATIONS* proj_list_operations() {
  static constexpr PJ_OPERATIONS none{};
  Library::was_asked_for_operations = true;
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

PROJ_IGN_EXPORT PJ* proj_create_crs_to_crs_from_pj(PJ_CONTEXT* ctx, const PJ* source_crs,
                                                   const PJ* target_crs, PJ_AREA* area,
                                                   const char* const* options) {
  const Library* library = Library::of_client(__builtin_return_address(0), source_crs);
  if (library == nullptr) return nullptr;
  const Recognition crss{*library, ctx, source_crs, target_crs};
  return library->function<decltype(&proj_create_crs_to_crs_from_pj)>(__func__)(ctx, crss.source(),
                                                                                crss.target(), area, options);
}

PROJ_IGN_EXPORT PJ_OBJ_LIST* proj_create_operations(PJ_CONTEXT* ctx, const PJ* source_crs,
                                                    const PJ* target_crs,
                                                    const PJ_OPERATION_FACTORY_CONTEXT* operationContext) {
  const Library* library = Library::of_client(__builtin_return_address(0), source_crs);
  if (library == nullptr) return nullptr;
  const Recognition crss{*library, ctx, source_crs, target_crs};
  return library->function<decltype(&proj_create_operations)>(__func__)(ctx, crss.source(), crss.target(),
                                                                        operationContext);
}

// These three have work to do only where libproj binds its own calls (way_in.h).

PROJ_IGN_EXPORT PJ* proj_create(PJ_CONTEXT* ctx, const char* definition) {
  const Library* library = Library::of_client(__builtin_return_address(0));
  if (library == nullptr) return nullptr;
  try {
    if (library->needs_carriers() && definition != nullptr)
      return library->create(ctx, with_carriers(definition).c_str());
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
  return library->create(ctx, definition);
}

PROJ_IGN_EXPORT PJ* proj_create_argv(PJ_CONTEXT* ctx, int argc, char** argv) {
  const Library* library = Library::of_client(__builtin_return_address(0));
  if (library == nullptr) return nullptr;
  try {
    const std::string text =
        library->needs_carriers() && argv != nullptr && argc > 0 ? joined({argv, argv + argc}, " ") : "";
    if (const std::string carried = with_carriers(text); carried != text)
      return library->create(ctx, carried.c_str());
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
  return library->function<decltype(&proj_create_argv)>(__func__)(ctx, argc, argv);
}

PROJ_IGN_EXPORT PJ* proj_create_crs_to_crs(PJ_CONTEXT* ctx, const char* source_crs, const char* target_crs,
                                           PJ_AREA* area) {
  const Library* library = Library::of_client(__builtin_return_address(0));
  if (library == nullptr) return nullptr;
  if (!library->binds_own_calls() || source_crs == nullptr || target_crs == nullptr)
    return library->function<decltype(&proj_create_crs_to_crs)>(__func__)(ctx, source_crs, target_crs, area);
  try {
    const auto crs_of = [&](const char* text) {
      return CrsReader::Object{library->create(ctx, vector::as_crs(text).c_str()), library->destroy};
    };
    const auto source = crs_of(source_crs);
    const auto target = crs_of(target_crs);
    return source && target ? proj_create_crs_to_crs_from_pj(ctx, source.get(), target.get(), area, nullptr)
                            : nullptr;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}
