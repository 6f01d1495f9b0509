// DXF, DWG and DGN. They are not converted, and GDAL only says where they lie.
#include "datasets/advice.h"
#include "datasets/crs/stated.h"
#include "datasets/formats.h"
#include "datasets/gdal/opened.h"
#include "points/other_formats.h"

namespace proj_ign::datasets {
namespace {

std::optional<Files> claim_drawing(Folder& folder, const fs::path& name) {
  if (!has_extension(name, ".dxf .dwg .dgn .dwt") && !points::is_drawing(folder.head(name)))
    return std::nullopt;
  Files files{name};
  if (const auto prj = own_prj(folder, name)) files.push_back(*prj);
  return files;
}

std::vector<Layer> inspect_drawing(const Dataset& dataset, const Inspection& inspection) {
  if (inspection.depth == Depth::system) return inspect_with_gdal(dataset, inspection);
  try {
    std::vector<Layer> layers = inspect_with_gdal(dataset, {inspection.elsewhere});
    if (!layers.empty() && layers[0].extent) return {layers[0]};
  } catch (const DataError& error) {
    return {{.fault = remark_on(error)}};
  }
  // What GDAL does not see may have coordinates all the same.
  return {{.fault = Remark{}}};
}

std::string advice_on_drawing(const fs::path& file, const LayerJob& job) {
  const auto [source, target] = codes_for_command(job);
  return tr(
      "a drawing would lose its blocks, texts and dimensions: convert it in your CAD program, or keep its "
      "geometry alone with {command}",
      {{"command",
        cat("proj-ign run -- ogr2ogr -s_srs ", source, " -t_srs ", target, " new.gpkg ", shell_word(file))}});
}

}  // namespace

constinit const Format drawing_format{
    .claim = claim_drawing, .inspect = inspect_drawing, .advice = advice_on_drawing};

}  // namespace proj_ign::datasets
