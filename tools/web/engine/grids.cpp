// IGN's grid files, as `grid install` and `grid convert` take them.
#include <fstream>
#include <map>

#include "base/files.h"
#include "base/locations.h"
#include "engine/values.h"
#include "grid/formats.h"
#include "grid/load.h"
#include "grids/convert.h"
#include "grids/install.h"
#include "route/crs.h"

namespace proj_ign::web {
namespace {

void store(const std::filesystem::path& path, std::string_view bytes) {
  std::ofstream{path, std::ios::binary} << bytes;
}

/// The grid in the engine's own form. From IGN's grid for NTF, also the NTv2 file that IGN makes of it.
val read_grid(const std::string& name, const std::string& bytes) {
  Findings findings{name};
  const grids::Recognised grid = grids::recognise(name, read_grid_file(bytes, name, findings), nullptr);
  val result = object({{"name", grid.published->name}, {"native", copy_of(write_native(grid.file))}});
  if (grid.published->name != "gr3df97a") return result;
  const std::string path = "/tmp/grid";
  store(path, bytes);
  result.set("ntv2",
             copy_of(grids::convert(path, {.format = GridFormat::ntv2}, [](const std::string&) {}).bytes));
  return result;
}

/// Before any route has read the grid that it replaces.
void install_grid(const std::string& name, const std::string& native) {
  const std::filesystem::path folder = installed_grid_folder().value();
  make_folder(folder);
  store(folder / native_grid_file(name), native);
}

/// Each with the altitudes that need it.
val missing_grids() {
  std::map<std::string_view, std::string> uses;
  for (const registry::Surface& surface : registry::surfaces())
    uses[surface.grid] = route::spoken(surface.altitude->name);
  for (const registry::Levelling& each : registry::levellings()) {
    uses[each.grid] = tr("{source} to {target}", {{"source", route::spoken(each.source->name)},
                                                  {"target", route::spoken(each.target->name)}});
  }
  std::erase_if(uses, [](const auto& use) {
    return use.first.empty() || find_grid_file(native_grid_file(lower(use.first)));
  });
  return array(uses, [](const auto& use) { return object({{"name", use.first}, {"use", use.second}}); });
}

}  // namespace

EMSCRIPTEN_BINDINGS(grids) {
  using emscripten::function;
  function(
      "readGrid", +[](const std::string& name, const std::string& bytes) {
        return answer([&] { return read_grid(name, bytes); });
      });
  function("installGrid", &install_grid);
  function("missingGrids", &missing_grids);
}

}  // namespace proj_ign::web
