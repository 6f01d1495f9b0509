// Files that are known to hold coordinates, or to lead to some, and that are not converted.
#include <algorithm>

#include "base/wording.h"
#include "datasets/crs/stated.h"
#include "datasets/editing/files.h"
#include "datasets/formats.h"
#include "datasets/gdal/opened.h"
#include "datasets/point_list.h"

namespace proj_ign::datasets {
namespace {

using namespace std::string_view_literals;

bool is_world_file(const fs::path& name, const std::string& text) {
  const auto words = text.size() < 400 ? split(text, " \t\r\n") : std::vector<std::string>{};
  return (extension_of(name).ends_with('w') || has_extension(name, ".wld")) && words.size() == 6 &&
         std::ranges::all_of(words, [](const std::string& word) { return is_digit(word.back()); });
}

/// Empty if it is none of these. `text` is plain_head()'s.
std::string_view unconverted_name(const fs::path& file, const std::string& head, const std::string& text) {
  const std::string_view start = std::string_view{text}.substr(0, 2000);
  if (text.starts_with('<')) {
    for (const auto& [root, name] :
         {std::pair{"<jobfile", "JobXML"}, {"<osm ", "OpenStreetMap"}, {"<jcsdatafile", "JML"}}) {
      if (contains(start, root)) return name;
    }
  }
  if (text.starts_with('{') && (contains(text, "\"cityobjects\"") || contains(start, "\"cityjson")))
    return "CityJSON";
  if (text.starts_with('{') && contains(text, "\"coordrefsys\"")) return "JSON-FG";
  if (head.starts_with("PAR1") || head.starts_with("ARROW1"))
    return SourceFile{file}.holds("primary_column") ? "GeoParquet" : "";
  if (text.starts_with('[') || has_extension(file, ".inp")) {
    if (contains(text, "[coordinates]") ||
        (has_extension(file, ".inp") && SourceFile{file}.holds("[COORDINATES]")))
      return "EPANET";
  }
  if (head.starts_with("ASTM-E57")) return "E57";
  if (head.starts_with("ISO-10303-21") && SourceFile{file}.holds("IFCMAPCONVERSION")) return "IFC";

  if (text.starts_with("version") && contains(text, "coordsys") && contains(text, "columns")) return "MIF";
  if (has_extension(file, ".grf") && contains(text, "x minimum")) return "GRF";
  return has_extension(file, ".rw5 .jxl .gre .sdr") ? "RW5/JXL/GRE/SDR" : "";
}

std::optional<Files> claim_unconverted(Folder& folder, const fs::path& name) {
  const bool is_known = !folder.head(name).empty() &&
                        !unconverted_name(folder.path() / name, folder.head(name), folder.text(name)).empty();
  return is_known ? std::optional{Files{name}} : std::nullopt;
}

std::vector<Layer> inspect_unconverted(const Dataset& dataset, const Inspection& inspection) {
  const std::string head = head_of(dataset.path());
  const std::string text = plain_head(head);
  Layer layer{.obstacle = tr(
                  "migrate does not convert the format {format}: convert it in the program that made it, or "
                  "save it as GeoPackage, GeoTIFF or CSV first",
                  {{"format", unconverted_name(dataset.path(), head, text)}})};
  // CityJSON names its system, which may already be the target.
  constexpr std::string_view key = "\"referencesystem\"";
  const auto words = contains(text, key) ? split(text.substr(text.find(key) + key.size(), 200), "\"' \t\r\n")
                                         : std::vector<std::string>{};
  if (const auto value = std::ranges::find_if(words, [](const std::string& word) { return word != ":"; });
      value != words.end()) {
    state_system(layer, *value, tr("its header"), inspection.elsewhere);
    if (layer.code) return {layer};
  }
  if (const auto opening = inspection.depth == Depth::system ? opening_of(dataset.path()) : std::nullopt)
    return layers_in_text(dataset, inspection, *opening);
  throw DatasetError{"not_converted", layer.obstacle};
}

/// A part of a lot, of a MapInfo table, of a shapefile or of an image, that no main file has claimed.
std::optional<Files> claim_orphan(Folder& folder, const fs::path& name) {
  const std::string& head = folder.head(name);
  const bool is_part = head.starts_with("BOMT") ||
                       (head.size() > 260 && load<std::int32_t>(&head[256]) == 42424242) ||
                       (head.starts_with("\0\0\x27\x0A"sv) && !has_extension(name, ".shx .sbn .sbx")) ||
                       is_world_file(name, folder.text(name));
  return is_part ? std::optional{Files{name}} : std::nullopt;
}

std::vector<Layer> inspect_orphan(const Dataset& /*dataset*/, const Inspection& /*inspection*/) {
  refuse_damaged(tr("it holds coordinates, but the main file of its dataset is not beside it"));
}

/// Those that GDAL can place, and that have several files or could pass for another format.
std::optional<Files> claim_gdal_only(Folder& folder, const fs::path& name) {
  if (!has_extension(name, ".mbtiles .sdat .ers .hgt .pbf .slf .sxf .gmt .gxf .zmap .bt .kro") &&
      !(has_extension(name, ".rst .grd") &&
        (folder.companion(name, ".rdc") || folder.companion(name, ".gri"))))
    return std::nullopt;
  Files files = folder.with_companions(name, ".sgrd .mgrd .rdc .gri .aux.xml");
  if (const auto data = has_extension(name, ".ers") ? folder.find(name.stem().string()) : std::nullopt)
    files.push_back(*data);
  if (const auto prj = own_prj(folder, name)) files.push_back(*prj);
  return files;
}

std::optional<Files> claim_pdf(Folder& folder, const fs::path& name) {
  return folder.head(name).starts_with("%PDF") ? std::optional{Files{name}} : std::nullopt;
}

std::vector<Layer> inspect_pdf(const Dataset& dataset, const Inspection& inspection) {
  SourceFile file{dataset.path()};
  const bool is_placed = file.holds("/GPTS") || file.holds("/LGIDict");
  // The description of a page may be compressed.
  if (!is_placed && !file.holds("/ObjStm")) return {};
  try {
    const gdal::Session session;
    if (is_placed || GDALGetGeoTransform(OpenedDataset{dataset, GDAL_OF_RASTER}.get(),
                                         std::array<double, 6>{}.data()) == CE_None) {
      std::vector<Layer> layers = inspect_with_gdal(dataset, {inspection.elsewhere});
      if (!layers.empty() && layers.back().extent && layers.back().definition) return {layers.back()};
    }
  } catch (const DataError&) {
    if (!is_placed) return {};
  }
  return is_placed ? std::vector<Layer>{{.fault = Remark{}}} : std::vector<Layer>{};
}

std::optional<Files> claim_archive(Folder& folder, const fs::path& name) {
  const bool is_archive = has_extension(name, ".7z .rar .tar .gz .tgz .bz2 .xz .zst") ||
                          folder.head(name).starts_with("7z\xBC\xAF") ||
                          folder.head(name).starts_with("Rar!");
  return is_archive ? std::optional{Files{name}} : std::nullopt;
}

std::vector<Layer> inspect_archive(const Dataset& /*dataset*/, const Inspection& /*inspection*/) {
  throw DatasetError{
      "not_converted",
      tr("it is an archive, which may hold layers: unpack it in a copy of the source, or make a zip of it")};
}

}  // namespace

constinit const Format unconverted_format{
    .claim = claim_unconverted, .inspect = inspect_unconverted, .has_layers = false};
constinit const Format orphan_format{.claim = claim_orphan, .inspect = inspect_orphan, .has_layers = false};
constinit const Format gdal_only_format{.claim = claim_gdal_only, .inspect = inspect_with_gdal};
constinit const Format pdf_format{.claim = claim_pdf, .inspect = inspect_pdf, .has_layers = false};

constinit const Format archive_format{
    .claim = claim_archive, .inspect = inspect_archive, .has_layers = false};

}  // namespace proj_ign::datasets
