#include "migrate/obstacles.h"

#include <utility>

#include "base/message.h"
#include "migrate/vector_formats.h"

namespace proj_ign::migrate {
namespace {

/// GDAL's drivers for files that hold their own data, each between bars. Others may name files and servers.
constexpr std::string_view self_contained =
    "|ESRI Shapefile|MapInfo "
    "File|GPKG|SQLite|GeoJSON|GeoJSONSeq|ESRIJSON|TopoJSON|FlatGeobuf|GML|KML|LIBKML|GPX|"
    "EDIGEO|Geoconcept|AVCE00|AVCBin|OpenFileGDB|DXF|DGN|CAD|CSV|XYZ|XLSX|ODS|GTiff|PNG|JPEG|GIF|BIGGIF|BMP|"
    "WEBP|"
    "JP2OpenJPEG|JP2ECW|ECW|MrSID|HFA|EHdr|ENVI|AAIGrid|AIG|GRASSASCIIGrid|GSAG|GSBG|GS7BG|";

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? std::string{R"('\'')"} : std::string{letter};
  return word + '\'';
}

/// A seamless table, a view, or the georeferencing of an image.
bool is_mapinfo_reference(const std::filesystem::path& file) {
  const std::string header = mapinfo_header(file);
  return header.starts_with("!table") &&
         (header.find("isseamless\" = \"true") != npos || header.find("open table") != npos ||
          header.find("type \"raster\"") != npos);
}

}  // namespace

bool may_hold_layers(const Item& item, const std::string& driver) {
  if (item.form == Form::project) return false;
  // A table without its shapes is a file like any other.
  const bool is_document = driver.empty() || driver == "PDF" || driver == "XLS" || driver == "XLSX" ||
                           driver == "ODS" || driver == shapefile || driver == "CSV";
  return item.form != Form::other || !is_document;
}

std::string obstacle_to(const Job& job) {
  const Item& item = job.item;
  if (item.form == Form::archive)
    return tr("it is an archive, which may hold layers: unpack it in the source");
  if (job.driver.ends_with("VRT") ||
      (item.file_with(".tab") == &item.files.at(0) && is_mapinfo_reference(job.input())))
    return tr(
        "it only refers to other files, and is not followed: make it again from their converted copies");
  if (!job.driver.empty() && self_contained.find(cat('|', job.driver, '|')) == npos) {
    return tr("migrate does not convert the format {format}: save it as GeoPackage or GeoTIFF first",
              {{"format", job.driver}});
  }
  for (const std::filesystem::path& file : item.files) {
    if (file.string().ends_with("-wal") && file_size(job.root / file) > 0)
      return tr("another program has it open, or has left changes unsaved: close it there");
  }
  // GDAL opens these all the same, with no attributes or no geometry.
  for (const auto& [one, other] : {std::pair{".shp", ".dbf"}, {".mif", ".mid"}, {".id", ".map"}}) {
    if (!job.driver.empty() && item.form == Form::dataset && item.file_with(one) != nullptr &&
        item.file_with(other) == nullptr)
      return tr("it is damaged: its {extension} file is missing", {{"extension", other}});
  }
  if (job.driver.empty() && item.form == Form::dataset)
    return tr("it is damaged, or in a format that this GDAL cannot read");
  return {};
}

std::string advice_for(const Item& item, const Task& task) {
  const bool is_known = task.carrier != nullptr;
  const std::string source = is_known ? task.carrier->source().code() : "SOURCE_CRS";
  const std::string target = is_known ? task.carrier->target().code() : "TARGET_CRS";
  const std::string file = shell_word("./" + item.path.generic_string());
  if (item.form == Form::point_cloud) {
    return tr("point clouds are not converted: use PDAL, with {command}",
              {{"command",
                cat("proj-ign run -- pdal translate ", file, " new", lower(item.path.extension().string()),
                    " reprojection --filters.reprojection.in_srs=", source,
                    " --filters.reprojection.out_srs=", target,
                    " --writers.las.forward=header,scale --writers.las.offset_x=auto"
                    " --writers.las.offset_y=auto")}});
  }
  return tr(
      "a drawing would lose its blocks, texts and dimensions: convert it in your CAD program, or keep its "
      "geometry alone with {command}",
      {{"command", cat("proj-ign run -- ogr2ogr -s_srs ", source, " -t_srs ", target, " new.gpkg ", file)}});
}

}  // namespace proj_ign::migrate
