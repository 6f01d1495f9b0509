// Which files are rasters, and which others are theirs.
#include "datasets/formats.h"
#include "datasets/crs/stated.h"
#include "datasets/editing/files.h"
#include "datasets/gdal/opened.h"
#include "datasets/raster/position_files.h"
#include "datasets/raster/raster.h"

namespace proj_ign::datasets {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view picture_extensions = ".jpg .jpeg .png .gif .bmp .webp";

bool is_raster(Folder& folder, const fs::path& name) {
  if (has_extension(name, ".ovr .msk .aux .rrd .hdr")) return false;
  for (const std::string_view mark : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv, "\x89PNG"sv,
                                      "\xFF\xD8\xFF"sv, "EHFA_"sv, "DSBB"sv, "DSRB"sv}) {
    if (folder.head(name).starts_with(mark)) return true;
  }
  for (const char* word : {"ncols", "nrows", "xllc", "north:", "dsaa"}) {
    if (folder.text(name).starts_with(word)) return true;
  }
  return has_extension(name, picture_extensions) ||
         has_extension(name, ".tif .tiff .jp2 .ecw .sid .img .bil .bip .bsq .flt") ||
         ((has_extension(name, ".grd .dat .bin .raw .envi") || !name.has_extension()) &&
          folder.companion(name, ".hdr"));
}

std::optional<Files> claim_raster(Folder& folder, const fs::path& name) {
  if (!is_raster(folder, name)) return std::nullopt;
  const bool is_picture = has_extension(name, picture_extensions);
  Files files = folder.with_companions(name, world_endings(name));
  const bool has_world_file = files.size() > 1;
  const Files others = folder.with_companions(
      name, is_picture ? ".aux.xml .aux .ovr .msk .rrd" : ".aux.xml .aux .ovr .msk .rrd .hdr .stx .clr .ige");
  files.insert(files.end(), others.begin() + 1, others.end());
  if (const auto table = folder.companion(name, ".tab");
      table && contains(plain_head(head_of(folder.path() / *table)), "type \"raster\""))
    files.push_back(*table);
  // A photograph has no use for the .prj of a list that has its name.
  // A grid that cannot hold its system shares the .prj of a shapefile that has its name.
  const bool shares_prj = !is_picture && !has_extension(name, ".tif .tiff .jp2 .ecw .sid .img");
  if (const auto prj = shares_prj ? folder.companion(name, ".prj") : own_prj(folder, name);
      prj && (!is_picture || has_world_file))
    files.push_back(*prj);
  return files;
}

std::vector<Layer> inspect_raster(const Dataset& dataset, const Inspection& inspection) {
  std::vector<Layer> layers = inspect_with_gdal(dataset, inspection);
  // GDAL reads the system of a .tab for some formats alone.
  if (const fs::path* table = dataset.file_with(".tab");
      table != nullptr && layers.size() == 1 && !layers[0].definition && !layers[0].fault)
    layers[0].definition =
        definition_in(opening_of(dataset.folder / *table).value_or(""), inspection.elsewhere);
  if (layers.size() != 1 || layers[0].extent || inspection.depth == Depth::system) return layers;
  for (const fs::path& file : dataset.files) {
    if (has_extension(file, world_endings(dataset.name) + " .tab") ||
        (has_extension(file, ".xml") && (SourceFile{dataset.folder / file}.holds("<GeoTransform") ||
                                         SourceFile{dataset.folder / file}.holds("<SRS"))))
      refuse_damaged(tr("{file} should give its position, but cannot be read", {{"file", file}}));
  }
  return layers;
}

}  // namespace

constinit const Format raster_format{
    .claim = claim_raster, .inspect = inspect_raster, .write = write_raster, .may_be_sheet = true};

}  // namespace proj_ign::datasets
