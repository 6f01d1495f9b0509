#include "grid/bridges.h"

#include <dlfcn.h>

#include "base/locations.h"
#include "base/text.h"

namespace proj_ign {
namespace {

template <class Bridge>
const Bridge& load_bridge(std::string_view name) {
  const auto path = module_file().replace_filename(name);
  void* library = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  const void* bridge = library == nullptr ? nullptr : dlsym(library, "proj_ign_bridge");
  if (bridge == nullptr) throw DataError{cat("cannot load a part of the program: ", dlerror())};
  return *static_cast<const Bridge*>(bridge);
}

}  // namespace

const GdalBridge& gdal_bridge() { return load_bridge<GdalBridge>("libproj_ign_gdal_bridge.so"); }

const CairoBridge& cairo_bridge() { return load_bridge<CairoBridge>("libproj_ign_cairo_bridge.so"); }

}  // namespace proj_ign
