// The vector formats that need nothing but GDAL, and the folders of Esri's programs.
#include "datasets/editing/files.h"
#include "datasets/formats.h"
#include "datasets/gdal/opened.h"
#include "datasets/gdal/vectors.h"
#include "datasets/raster/raster.h"

namespace proj_ign::datasets {
namespace {

bool is_geoconcept(const std::string& text) { return text.starts_with("//$") && contains(text, "//$fields"); }

std::optional<Files> claim_gdal_vector(Folder& folder, const fs::path& name) {
  const std::string& text = folder.text(name);
  const std::string_view start = std::string_view{text}.substr(0, 1000);
  const bool is_json = text.starts_with('{') && !contains(text, "\"featurecollection\"");
  const bool is_known = has_extension(name, ".fgb .kml .kmz .gpx .gxt .e00") || text.starts_with("fgb\x03") ||
                        is_geoconcept(text) ||
                        (text.starts_with('<') && (contains(start, "<kml") || contains(start, "<gpx"))) ||
                        (is_json && contains(text, "\"esrigeometry") && contains(text, "\"features\"")) ||
                        (is_json && contains(text, "\"topology\"") &&
                         (contains(text, "\"arcs\"") || contains(text, "\"objects\"")));
  return is_known ? std::optional{Files{name}} : std::nullopt;
}

std::vector<Layer> inspect_gdal_vector(const Dataset& dataset, const Inspection& inspection) {
  if (has_extension(dataset.name, ".gxt") || is_geoconcept(plain_head(head_of(dataset.path())))) {
    const gdal::Session session;
    if (GDALGetDriverByName("Geoconcept") == nullptr)
      throw DatasetError{"not_converted",
                         tr("this GDAL lacks the driver {driver}", {{"driver", "Geoconcept"}})};
  }
  return inspect_with_gdal(dataset, inspection);
}

Written write_gdal_vector(const Conversion& conversion) {
  if (conversion.jobs[0].layer.kind == LayerKind::raster) return write_raster(conversion);
  const std::string driver = OpenedDataset::driver_of(conversion.dataset);
  if (driver == "FlatGeobuf") return write_vectors(conversion, {VectorOutput::Kind::flatgeobuf});
  return write_vectors(conversion,
                       {.keeps_original = driver == "KML" || driver == "LIBKML" || driver == "GPX"});
}

/// Geodatabases, grids and coverages. The user's own files in them are not theirs.
std::optional<Files> claim_esri_folder(Folder& folder, const fs::path& name) {
  const fs::path path = folder.path() / name;
  std::error_code error;
  const bool is_geodatabase = has_extension(name, ".gdb");
  if (is_symlink(path, error) ||
      (!is_geodatabase && !exists(path / "hdr.adf", error) && !exists(path / "arc.adf", error)))
    return std::nullopt;
  Files files;
  for (const auto& entry : fs::directory_iterator{path, error}) {
    const std::string part = lower(entry.path().filename().string());
    if (is_geodatabase
            ? part == "gdb" || part == "timestamps" ||
                  has_extension(part, ".gdbtable .gdbtablx .gdbindexes .freelist .horizon .spx .atx .lock")
            : has_extension(part, ".adf"))
      files.push_back(name / entry.path().filename());
  }
  std::ranges::sort(files);
  return files.empty() ? std::nullopt : std::optional{files};
}

Written write_esri_folder(const Conversion& conversion) {
  Written written = write_gdal_vector(conversion);
  if (!has_extension(conversion.dataset.name, ".gdb")) return written;
  // The catalogue of a geodatabase describes each of its items in XML, with its type.
  const auto kept = std::ranges::find_if(conversion.jobs, &LayerJob::is_converted);
  const fs::path* catalogue = conversion.dataset.file_with("a00000004.gdbtable");
  if (kept == conversion.jobs.end() || catalogue == nullptr) return written;
  SourceFile items{conversion.dataset.folder / *catalogue};
  for (const char* type : {"DERelationshipClassInfo", "DERasterDataset", "DEMosaicDataset", "DETopology",
                           "DEGeometricNetwork", "DENetworkDataset"}) {
    if (items.holds(cat('<', type)))
      kept->lose("content_lost", tr("its items of the type {type} are not kept", {{"type", type}}));
  }
  return written;
}

}  // namespace

constinit const Format gdal_vector_format{.claim = claim_gdal_vector,
                                          .inspect = inspect_gdal_vector,
                                          .write = write_gdal_vector,
                                          .has_separate_layers = true};
constinit const Format esri_folder_format{.claim = claim_esri_folder,
                                          .inspect = inspect_with_gdal,
                                          .write = write_esri_folder,
                                          .has_separate_layers = true,
                                          .may_be_sheet = true};

}  // namespace proj_ign::datasets
