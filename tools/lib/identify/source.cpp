#include "identify/source.h"

#include <filesystem>

#include "base/error.h"
#include "base/wording.h"
#include "identify/dataset_bridge.h"
#include "identify/edigeo.h"
#include "identify/las.h"
#include "identify/point_lists.h"
#include "points/file_source.h"
#include "points/text_input.h"
#include "route/fits.h"

namespace proj_ign::identify {
namespace {

namespace fs = std::filesystem;

Definition from(std::string origin, Definition definition) {
  definition.origin = std::move(origin);
  return definition;
}

std::optional<Definition> from_gdal(std::string origin, const std::string& wkt) {
  return wkt.empty() ? std::nullopt : std::optional{from(std::move(origin), read_wkt1(wkt))};
}

/// WKT 2, PROJJSON, a PROJ string or a code, which PROJ restates as WKT 1.
Definition from_proj(std::string text, libproj::Catalogue& catalogue) {
  const bool proj_string = text.starts_with('+');
  if (proj_string && text.find("type=crs") == std::string::npos) text += " +type=crs";
  const auto wkt = catalogue.wkt1_of(text);
  if (!wkt) throw DataError{tr("PROJ cannot read {text} as a coordinate system", {{"text", excerpt(text)}})};
  return from(proj_string ? tr("a PROJ string") : tr("a definition that PROJ reads"), read_wkt1(*wkt));
}

/// GDAL calls MapInfo's own unnamed datum on GRS 80 "NAD83".
void forget_guessed_datum(Definition& definition) {
  if (definition.datum == "North_American_Datum_1983") definition.datum.clear();
}

std::optional<Definition> from_mapinfo(std::string_view clause) {
  if (lower(clause).find("nonearth") != npos) return Definition{.name = "NonEarth", .is_local = true};
  const auto numbers = clause.substr(std::min(clause.find(','), clause.size()));
  const auto words = plain_words(numbers);
  const std::string datum = words.empty() ? "" : words.front();
  auto definition = from_gdal(tr("a MapInfo CoordSys with datum {number}", {{"number", datum}}),
                              dataset_bridge().from_mapinfo(cat(clause)));
  if (!definition)
    throw DataError{tr("the MapInfo clause {clause} cannot be read", {{"clause", excerpt(clause)}})};
  if (datum == "999" || datum == "9999") forget_guessed_datum(*definition);
  // GDAL takes any datum that it does not know for WGS 84, which is 104.
  if (definition->datum == "WGS_1984" && datum != "104" && datum != "0") definition->datum.clear();
  return definition;
}

std::optional<Definition> from_arcinfo(std::string_view text) {
  auto definition = from_gdal(tr("Arc/Info's keywords"), dataset_bridge().from_arcinfo(cat(text)));
  if (!definition) throw DataError{tr("these Arc/Info keywords cannot be read")};
  // GDAL puts WGS 84 in place of a datum that it does not know.
  definition->datum.clear();
  for (const std::string& whole : split(text, "\r\n")) {
    const std::string_view line = trim(whole);
    if (lower(line).starts_with("datum"))
      definition->datum = printable(line.substr(std::string_view{"datum"}.size()));
  }
  return definition;
}

std::optional<Definition> from_text(std::string_view text, libproj::Catalogue& catalogue) {
  text = trim(text);
  if (is_wkt1(text)) return from("WKT", read_wkt1(text));
  const std::string small = lower(text);
  for (const char* start : {"+", "epsg:", "ignf:", "urn:ogc:def:crs", "projcrs", "geogcrs", "geodcrs",
                            "boundcrs", "compoundcrs"}) {
    if (small.starts_with(start) && (small[0] != '+' || small.find('=') != std::string::npos))
      return from_proj(as_utf8(text), catalogue);
  }
  if (small.starts_with('{') && small.find("projjson") < 100) return from_proj(as_utf8(text), catalogue);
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
    points::FileSource file{os::File::to_read(path)};
    return std::string{points::TextInput{file}.opening()};
  } catch (const DataError&) {
    return std::nullopt;  // binary: GDAL's turn
  }
}

/// The .prj beside a shapefile or an image is read as it is written, not as GDAL understands it.
std::optional<Definition> from_sidecar(fs::path path, libproj::Catalogue& catalogue) {
  for (const char* extension : {".prj", ".PRJ", ".Prj"}) {
    if (!fs::is_regular_file(path.replace_extension(extension))) continue;
    const auto text = start_as_text(path);
    // ArcGIS writes this identifier for an unknown system.
    if (text && (trim(*text).empty() || text->starts_with("{B286C06B"))) continue;
    const auto definition = from_text(text.value_or(""), catalogue);
    if (!definition)
      throw DataError{
          tr("{file} holds no definition that can be read", {{"file", printable(path.filename().string())}})};
    return from(tr("{origin} in its .prj file", {{"origin", definition->origin}}), *definition);
  }
  return std::nullopt;
}

/// GDAL gives WGS 84 to GeoJSON that names no system, and a name to GeoPackage's lack of one.
bool is_only_a_default(const Definition& definition, const Layer& layer, const std::string& driver) {
  if (definition.name.starts_with("Undefined ")) return true;
  const auto centre = layer.centre();
  return driver.starts_with("GeoJSON") && definition.datum == "WGS_1984" && centre &&
         definition.figures.geometry == Geometry::geographic &&
         route::geometry_of(*centre) != Geometry::geographic;
}

std::optional<Definition> definition_of(const Layer& layer, const std::string& wkt, const fs::path& path,
                                        const std::string& driver, libproj::Catalogue& catalogue) {
  if (driver == "ESRI Shapefile")
    return from_sidecar(fs::is_directory(path) ? path / (layer.name + ".shp") : path, catalogue);
  auto definition = from_gdal(tr("a dataset that GDAL opens as {driver}", {{"driver", driver}}), wkt);
  if (definition && is_only_a_default(*definition, layer, driver)) definition.reset();
  if (definition && driver == "MapInfo File") forget_guessed_datum(*definition);
  const bool has_own_sidecar = layer.kind == Kind::raster || driver == "DXF";
  return definition || !has_own_sidecar ? definition : from_sidecar(path, catalogue);
}

Source from_dataset(const Dataset& dataset, const fs::path& path, const std::optional<Definition>& stated,
                    libproj::Catalogue& catalogue) {
  Source source{dataset.driver};
  for (const Dataset::Layer& read : dataset.layers) {
    Layer& layer = source.layers.emplace_back(Layer{read.name, read.kind, read.extent});
    if (layer.kind == Kind::table) continue;
    try {
      if (dataset.driver == "EDIGEO") {
        layer.code = edigeo_code(path);
      } else {
        layer.definition = stated ? stated : definition_of(layer, read.wkt, path, dataset.driver, catalogue);
      }
    } catch (const DataError& error) {
      layer.fault = error.what();
    }
  }
  return source;
}

Source from_point_cloud(const LasHeader& header, libproj::Catalogue& catalogue) {
  Layer layer{.kind = Kind::point_cloud, .extent = header.extent};
  const std::string origin = tr("the header of a point cloud");
  if (const auto definition = from_text(header.wkt, catalogue)) {
    layer.definition = from(origin, *definition);
  } else if (!header.code.empty()) {
    layer.code = {header.code, origin};
  } else if (header.has_own_keys || !header.wkt.empty()) {
    layer.fault = tr("its header defines a system, but neither by a code nor by WKT that can be read");
  }
  return {"LAS", {layer}};
}

Source from_definition(Definition definition) {
  return {"", {{.kind = Kind::definition, .definition = std::move(definition)}}};
}

}  // namespace

Source read_source(const std::string& name, libproj::Catalogue& catalogue) {
  if (std::error_code ignored; !fs::exists(name, ignored)) {
    if (auto definition = from_text(name, catalogue)) return from_definition(*definition);
    throw DataError{tr("there is no such file")};
  }
  const bool is_file = fs::is_regular_file(name);
  if (const auto header = is_file ? read_las_header(name) : std::nullopt)
    return from_point_cloud(*header, catalogue);
  const std::string extension = lower(fs::path{name}.extension().string());
  if (extension == ".xlsx" || extension == ".ods") return {"", sheets_in(name)};

  const auto text = fs::is_directory(name) ? std::nullopt : start_as_text(name);
  const auto stated = text ? from_text(*text, catalogue) : std::nullopt;
  if (stated && extension != ".mif" && extension != ".tab") return from_definition(*stated);

  const Dataset dataset =
      is_file || fs::is_directory(name) ? dataset_bridge().open(fs::absolute(name).string()) : Dataset{};
  const bool is_list = dataset.driver == "CSV" || dataset.driver == "XYZ";
  if (!dataset.driver.empty() && !is_list) return from_dataset(dataset, name, stated, catalogue);
  if (stated) return from_definition(*stated);
  if (!text && dataset.error.empty()) throw DataError{tr("it is not in a format that can be read")};
  // GDAL also complains of lists of points, which it tries as grids.
  const bool is_markup = text && trim(*text).find_first_of("{<") == 0;
  if (!text || (is_markup && !dataset.error.empty()))
    throw DataError{tr("GDAL cannot open it: {cause}", {{"cause", printable(dataset.error)}})};
  Source source{"", lists_in(*text)};
  if (!source.layers[0].code && extension != ".prj")
    source.layers[0].definition = from_sidecar(name, catalogue);
  return source;
}

}  // namespace proj_ign::identify
