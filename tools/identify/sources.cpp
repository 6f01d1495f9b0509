#include "identify/sources.h"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <array>
#include <filesystem>
#include <memory>

#include "base/error.h"
#include "base/text.h"
#include "grid/findings.h"
#include "points/text_input.h"
#include "systems/proj.h"

namespace proj_ign {
namespace {

namespace fs = std::filesystem;

using Reference = std::unique_ptr<void, decltype(&OSRDestroySpatialReference)>;

Definition from(std::string origin, Definition definition) {
  definition.origin = std::move(origin);
  return definition;
}

std::optional<Definition> from_gdal(std::string origin, OGRSpatialReferenceH reference) {
  if (reference == nullptr) return std::nullopt;
  const Reference flat{OSRClone(reference), OSRDestroySpatialReference};
  if (OSRIsCompound(reference) == 0) OSRDemoteTo2D(flat.get(), nullptr);
  char* text = nullptr;
  OSRExportToWkt(flat.get(), &text);
  const std::unique_ptr<char, decltype(&VSIFree)> owner{text, VSIFree};
  if (text == nullptr || *text == 0) return std::nullopt;
  return from(std::move(origin), read_wkt1(text));
}

/// WKT 2, PROJJSON, a PROJ string or a code, which PROJ restates as WKT 1.
Definition from_proj(std::string text) {
  const bool proj_string = text.starts_with('+');
  if (proj_string && text.find("type=crs") == std::string::npos) text += " +type=crs";
  const auto wkt = wkt1_of(text);
  if (!wkt) throw DataError{cat("PROJ cannot read ", excerpt(text), " as a coordinate system")};
  return from(proj_string ? "a PROJ string" : "a definition that PROJ reads", read_wkt1(*wkt));
}

/// GDAL calls MapInfo's own unnamed datum on GRS 80 "NAD83".
void forget_guessed_datum(Definition& definition) {
  if (definition.datum == "North_American_Datum_1983") definition.datum.clear();
}

std::optional<Definition> from_mapinfo(std::string_view clause) {
  const Reference reference{OSRNewSpatialReference(nullptr), OSRDestroySpatialReference};
  OSRImportFromMICoordSys(reference.get(), std::string{clause}.c_str());
  const auto numbers = clause.substr(std::min(clause.find(','), clause.size()));
  const auto words = words_of(numbers);
  const std::string datum = words.empty() ? "" : words.front();
  auto definition = from_gdal(cat("a MapInfo CoordSys with datum ", datum), reference.get());
  if (!definition) throw DataError{cat("cannot read ", excerpt(clause))};
  if (datum == "999" || datum == "9999") forget_guessed_datum(*definition);
  // GDAL takes any datum that it does not know for WGS 84, which is 104.
  if (definition->datum == "WGS_1984" && datum != "104" && datum != "0") definition->datum.clear();
  return definition;
}

std::optional<Definition> from_arcinfo(std::string_view text) {
  const CPLStringList lines{CSLTokenizeString2(std::string{text}.c_str(), "\r\n", 0)};
  const Reference reference{OSRNewSpatialReference(nullptr), OSRDestroySpatialReference};
  OSRImportFromESRI(reference.get(), const_cast<char**>(lines.List()));
  auto definition = from_gdal("Arc/Info's keywords", reference.get());
  if (!definition) throw DataError{"cannot read these Arc/Info keywords"};
  // GDAL puts WGS 84 in place of a datum that it does not know.
  definition->datum.clear();
  for (int i = 0; i < lines.size(); ++i) {
    const std::string_view line = trim(lines[i]);
    if (lower(line).starts_with("datum"))
      definition->datum = printable(line.substr(std::string_view{"datum"}.size()));
  }
  return definition;
}

std::optional<Definition> from_text(std::string_view text) {
  text = trim(text);
  if (is_wkt1(text)) return from("WKT", read_wkt1(text));
  const std::string small = lower(text);
  for (const char* start : {"+", "epsg:", "ignf:", "urn:ogc:def:crs", "projcrs", "geogcrs", "geodcrs",
                            "boundcrs", "compoundcrs"}) {
    if (small.starts_with(start) && (small[0] != '+' || small.find('=') != std::string::npos))
      return from_proj(as_utf8(text));
  }
  if (small.starts_with('{') && small.find("projjson") < 100) return from_proj(as_utf8(text));
  if (small.starts_with("projection") && small.find("parameters") != std::string::npos)
    return from_arcinfo(text);
  const bool mapinfo =
      small.starts_with("version") || small.starts_with("!table") || small.starts_with("coordsys");
  if (const auto at = small.find("coordsys"); mapinfo && at != std::string::npos) {
    return from_mapinfo(text.substr(at, text.find_first_of("\r\n", at) - at));
  }
  return std::nullopt;
}

std::optional<std::string> start_as_text(const fs::path& path) {
  try {
    return std::string{TextInput{path}.sample()};
  } catch (const DataError&) {
    return std::nullopt;  // binary: GDAL's turn
  }
}

/// A dataset may point at a server.
void keep_gdal_offline() {
  CPLSetConfigOption("CPL_VSIL_CURL_ALLOWED_FILENAME", "none");
  CPLSetConfigOption("GDAL_SKIP",
                     "PostgreSQL PostGISRaster MySQL MSSQLSpatial ODBC OGR_OGDI MongoDBv3 WMS WMTS");
  CPLHTTPSetFetchCallback(
      [](const char*, CSLConstList, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*, void*) {
        auto* refusal = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
        refusal->nStatus = 1;
        refusal->pszErrBuf = CPLStrdup("proj-ign does not use the network");
        return refusal;
      },
      nullptr);
}

void read_layers(GDALDatasetH dataset, const std::string& origin, Source& source) {
  OGRSpatialReferenceH first = nullptr;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset); ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
    OGRSpatialReferenceH reference = OGR_L_GetSpatialRef(layer);
    if (first != nullptr && reference != nullptr && OSRIsSame(first, reference) == 0) {
      throw DataError{cat("its layers are in different systems: ", excerpt(OSRGetName(first)), " and ",
                          excerpt(OSRGetName(reference)))};
    }
    if (first == nullptr) first = reference;
    OGREnvelope extent;
    const bool placed = !source.centre && OGR_L_GetExtent(layer, &extent, TRUE) == OGRERR_NONE;
    if (placed && (extent.MaxX != 0 || extent.MaxY != 0)) {
      source.centre = Vec3{(extent.MinX + extent.MaxX) / 2, (extent.MinY + extent.MaxY) / 2};
    }
  }
  source.definition = from_gdal(origin, first);
}

Source from_dataset(const fs::path& path) {
  keep_gdal_offline();
  GDALAllRegister();
  const std::unique_ptr<void, decltype(&GDALClose)> dataset{
      GDALOpenEx(fs::absolute(path).c_str(), GDAL_OF_READONLY | GDAL_OF_RASTER | GDAL_OF_VECTOR, nullptr,
                 nullptr, nullptr),
      GDALClose};
  if (!dataset) return {};
  const std::string driver = GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get()));
  const std::string origin = cat("a dataset that GDAL opens as ", driver);
  Source source;
  source.may_be_points = driver == "CSV" || driver == "XYZ";
  if (std::array<double, 6> affine{}; GDALGetRasterCount(dataset.get()) > 0) {
    if (GDALGetGeoTransform(dataset.get(), affine.data()) == CE_None) {
      Vec3& centre = source.centre.emplace();
      GDALApplyGeoTransform(affine.data(), GDALGetRasterXSize(dataset.get()) / 2.0,
                            GDALGetRasterYSize(dataset.get()) / 2.0, &centre.x, &centre.y);
    }
    OGRSpatialReferenceH reference = GDALGetSpatialRef(dataset.get());
    source.definition =
        from_gdal(origin, reference != nullptr ? reference : GDALGetGCPSpatialRef(dataset.get()));
  } else {
    read_layers(dataset.get(), origin, source);
  }
  if (source.definition && driver == "MapInfo File") forget_guessed_datum(*source.definition);
  return source;
}

/// The .prj beside a shapefile or an image is read as it is written, not as GDAL understands it.
std::optional<Definition> from_sidecar(fs::path path) {
  for (const char* extension : {".prj", ".PRJ"}) {
    if (!fs::is_regular_file(path.replace_extension(extension))) continue;
    auto definition = from_text(start_as_text(path).value_or(""));
    if (definition) return from(cat(definition->origin, " in ", path.filename().string()), *definition);
  }
  return std::nullopt;
}

}  // namespace

Source read_source(const std::string& name) {
  CPLSetErrorHandler(CPLQuietErrorHandler);
  if (std::error_code ignored; !fs::exists(name, ignored)) {
    if (auto definition = from_text(name)) return {std::move(definition)};
    throw DataError{"no such file"};
  }
  const auto text = fs::is_directory(name) ? std::nullopt : start_as_text(name);
  auto stated = text ? from_text(*text) : std::nullopt;
  const std::string extension = lower(fs::path{name}.extension().string());
  if (stated && extension != ".mif" && extension != ".tab") return {std::move(stated)};

  Source source = fs::is_regular_file(name) || fs::is_directory(name) ? from_dataset(name) : Source{};
  if (!stated && (extension == ".shp" || !source.definition)) stated = from_sidecar(name);
  if (stated) source.definition = std::move(stated);
  source.may_be_points = text && !source.definition && (source.may_be_points || !source.centre);
  return source;
}

}  // namespace proj_ign
