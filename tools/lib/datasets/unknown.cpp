// Other programs' projects, and the files that no format has claimed.
#include <algorithm>

#include "datasets/formats.h"
#include "datasets/gdal/opened.h"
#include "datasets/loose_coordinates.h"
#include "datasets/point_list.h"

namespace proj_ign::datasets {
namespace {

std::optional<Files> claim_project(Folder& /*folder*/, const fs::path& name) {
  return has_extension(name, ".qgs .qgz .qlr .wor .mxd .aprx .lyrx .mapx") ? std::optional{Files{name}}
                                                                           : std::nullopt;
}

std::vector<Layer> inspect_project(const Dataset& /*dataset*/, const Inspection& /*inspection*/) {
  return {};
}

std::optional<Files> claim_any(Folder& /*folder*/, const fs::path& name) { return Files{name}; }

/// Under an unknown name, numbers that fit are not enough: headings must name them, or most lines have a
/// point.
bool is_list_of_points(const Layer& text) {
  if (text.code || text.kind == LayerKind::definition) return true;
  if (std::ranges::count_if(text.opening, is_digit) < 8 || trim(text.opening).starts_with('<') ||
      trim(text.opening).ends_with(']'))
    return false;
  route::Fits fits;
  const std::size_t lines = split(text.opening, "\r\n").size();
  const auto is_named = [](const points::Layout& layout) { return !layout.by_position; };
  return std::ranges::any_of(layouts_of(text, Geometry::projected, fits),
                             [&](const points::Layout& layout) {
                               return is_named(layout) ||
                                      2 * layout.sample_points.size() >= std::min<std::size_t>(lines, 40);
                             }) ||
         std::ranges::any_of(layouts_of(text, Geometry::geographic, fits), is_named);
}

std::vector<Layer> inspect_unknown(const Dataset& dataset, const Inspection& inspection) {
  std::vector<Layer> layers = layers_in_text(dataset, inspection);
  if (!layers.empty()) {
    if (inspection.depth == Depth::system) return layers;
    std::vector<Layer> loose = loose_coordinates_in(layers[0].opening);
    const bool is_wkt = !loose.empty() && has_extension(dataset.name, ".wkt");
    return !is_wkt && is_list_of_points(layers[0]) ? layers : loose;
  }
  const std::string driver = is_regular_file(dataset.path()) ? OpenedDataset::driver_of(dataset) : "";
  if (driver.empty() || driver == "XLSX" || driver == "ODS") return {};
  try {
    return inspect_with_gdal(dataset, inspection);
  } catch (const DataError&) {
    if (driver == "XLS" || driver.starts_with("HDF")) return {};
    throw;
  }
}

}  // namespace

constinit const Format project_format{
    .claim = claim_project, .inspect = inspect_project, .has_layers = false, .category = Category::project};
constinit const Format unknown_format{.claim = claim_any,
                                      .inspect = inspect_unknown,
                                      .has_layers = false,
                                      .category = Category::unknown_format};

}  // namespace proj_ign::datasets
