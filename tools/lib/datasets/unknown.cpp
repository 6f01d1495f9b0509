// Other programs' projects, and the files that no format has claimed.
#include <algorithm>

#include "datasets/crs/stated.h"
#include "datasets/formats.h"
#include "datasets/gdal/opened.h"
#include "datasets/loose_coordinates.h"
#include "datasets/point_list.h"

namespace proj_ign::datasets {
namespace {

std::optional<Files> claim_project(Folder& /*folder*/, const fs::path& name) {
  return has_extension(name, ".wor .mxd .aprx .lyrx .mapx") ? std::optional{Files{name}} : std::nullopt;
}

std::vector<Layer> inspect_nothing(const Dataset& /*dataset*/, const Inspection& /*inspection*/) {
  return {};
}

/// macOS keeps the icon and the labels of a file in another, which has its name after "._".
std::optional<Files> claim_apple_double(Folder& folder, const fs::path& name) {
  const bool is_one =
      name.string().starts_with("._") && folder.head(name).starts_with(std::string_view{"\0\5\x16\7", 4});
  return is_one ? std::optional{Files{name}} : std::nullopt;
}

/// A text of numbers may be a list of points, whatever its name.
std::optional<Files> claim_any(Folder& folder, const fs::path& name) {
  const auto prj = has_extension(name, ".prj") ? std::nullopt : own_prj(folder, name);
  route::Fits fits;
  const bool is_list = prj && folder.head(name).find('\0') == npos &&
                       !points::point_sets_in({"", folder.head(name)}, fits).empty();
  return is_list ? Files{name, *prj} : Files{name};
}

std::vector<Layer> inspect_unknown(const Dataset& dataset, const Inspection& inspection) {
  if (const auto opening = opening_of(dataset.path())) {
    const bool is_markup = trim(*opening).find_first_of("<{") == 0 || trim(*opening).starts_with("[{") ||
                           trim(*opening).starts_with("[\n");
    std::vector<Layer> layers = is_markup && inspection.depth != Depth::system
                                    ? std::vector<Layer>{}
                                    : layers_in_text(dataset, inspection, *opening);
    const bool is_list =
        !layers.empty() && (layers[0].kind == LayerKind::definition || layers[0].code || layers[0].extent);
    return is_list || inspection.depth == Depth::system ? layers : loose_coordinates_in(*opening);
  }
  const std::string driver = is_regular_file(dataset.path()) ? OpenedDataset::driver_of(dataset) : "";
  if (driver.empty()) return {};
  try {
    std::vector<Layer> layers = inspect_with_gdal(dataset, inspection);
    for (Layer& layer : layers) {
      if (layer.obstacle.empty())
        layer.obstacle = tr("migrate does not convert this format: save it as GeoPackage or GeoTIFF first");
    }
    return layers;
  } catch (const DataError&) {
    if (driver.starts_with("HDF")) return {};
    throw;
  }
}

}  // namespace

constinit const Format apple_double_format{
    .claim = claim_apple_double, .inspect = inspect_nothing, .has_layers = false};
constinit const Format project_format{
    .claim = claim_project, .inspect = inspect_nothing, .has_layers = false, .category = Category::project};
constinit const Format unknown_format{.claim = claim_any,
                                      .inspect = inspect_unknown,
                                      .write = write_list,
                                      .has_layers = false,
                                      .category = Category::unknown_format};

}  // namespace proj_ign::datasets
