#include "identify/source.h"

#include <filesystem>

#include "base/error.h"
#include "base/wording.h"
#include "identify/dataset_bridge.h"
#include "points/file_source.h"
#include "points/text_input.h"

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
  if (!wkt) throw DataError{cat("PROJ cannot read ", excerpt(text), " as a coordinate system")};
  return from(proj_string ? tr("a PROJ string") : tr("a definition that PROJ reads"), read_wkt1(*wkt));
}

/// GDAL calls MapInfo's own unnamed datum on GRS 80 "NAD83".
void forget_guessed_datum(Definition& definition) {
  if (definition.datum == "North_American_Datum_1983") definition.datum.clear();
}

std::optional<Definition> from_mapinfo(std::string_view clause) {
  const auto numbers = clause.substr(std::min(clause.find(','), clause.size()));
  const auto words = plain_words(numbers);
  const std::string datum = words.empty() ? "" : words.front();
  auto definition = from_gdal(tr("a MapInfo CoordSys with datum {number}", {{"number", datum}}),
                              dataset_bridge().from_mapinfo(cat(clause)));
  if (!definition) throw DataError{cat("cannot read ", excerpt(clause))};
  if (datum == "999" || datum == "9999") forget_guessed_datum(*definition);
  // GDAL takes any datum that it does not know for WGS 84, which is 104.
  if (definition->datum == "WGS_1984" && datum != "104" && datum != "0") definition->datum.clear();
  return definition;
}

std::optional<Definition> from_arcinfo(std::string_view text) {
  auto definition = from_gdal(tr("Arc/Info's keywords"), dataset_bridge().from_arcinfo(cat(text)));
  if (!definition) throw DataError{"cannot read these Arc/Info keywords"};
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

Source from_dataset(const fs::path& path) {
  const auto dataset = dataset_bridge().open(fs::absolute(path).string());
  if (!dataset) return {};
  Source source;
  source.may_be_points = dataset->driver == "CSV" || dataset->driver == "XYZ";
  for (const Dataset::Layer& layer : dataset->layers) {
    auto definition =
        from_gdal(tr("a dataset that GDAL opens as {driver}", {{"driver", dataset->driver}}), layer.wkt);
    if (source.definition && definition && definition->wkt != source.definition->wkt) {
      throw DataError{tr("its layers are in different systems: {one} and {other}",
                         {{"one", excerpt(source.definition->name)}, {"other", excerpt(definition->name)}})};
    }
    if (!source.definition) source.definition = std::move(definition);
    if (!source.centre) source.centre = layer.centre;
  }
  if (source.definition && dataset->driver == "MapInfo File") forget_guessed_datum(*source.definition);
  return source;
}

/// The .prj beside a shapefile or an image is read as it is written, not as GDAL understands it.
std::optional<Definition> from_sidecar(fs::path path, libproj::Catalogue& catalogue) {
  for (const char* extension : {".prj", ".PRJ"}) {
    if (!fs::is_regular_file(path.replace_extension(extension))) continue;
    auto definition = from_text(start_as_text(path).value_or(""), catalogue);
    if (definition)
      return from(tr("{origin} in {file}", {{"origin", definition->origin}, {"file", path.filename()}}),
                  *definition);
  }
  return std::nullopt;
}

}  // namespace

Source read_source(const std::string& name, libproj::Catalogue& catalogue) {
  if (std::error_code ignored; !fs::exists(name, ignored)) {
    if (auto definition = from_text(name, catalogue)) return {std::move(definition)};
    throw DataError{"no such file"};
  }
  const auto text = fs::is_directory(name) ? std::nullopt : start_as_text(name);
  auto stated = text ? from_text(*text, catalogue) : std::nullopt;
  const std::string extension = lower(fs::path{name}.extension().string());
  if (stated && extension != ".mif" && extension != ".tab") return {std::move(stated)};

  Source source = fs::is_regular_file(name) || fs::is_directory(name) ? from_dataset(name) : Source{};
  if (!stated && (extension == ".shp" || !source.definition)) stated = from_sidecar(name, catalogue);
  if (stated) source.definition = std::move(stated);
  source.may_be_points = text && !source.definition && (source.may_be_points || !source.centre);
  return source;
}

}  // namespace proj_ign::identify
