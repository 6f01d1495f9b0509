#include "datasets/crs/stated.h"

#include "base/encoding.h"
#include "base/wording.h"
#include "datasets/crs/coordsys.h"
#include "datasets/crs/spellings.h"
#include "datasets/gdal/reference.h"
#include "points/text/file_source.h"
#include "points/text/text_input.h"

namespace proj_ign::datasets {
namespace {

/// WKT 2, PROJJSON, a PROJ string or a code, restated as WKT 1.
Definition restated(std::string text, route::Elsewhere& elsewhere) {
  const bool is_proj_string = text.starts_with('+');
  if (is_proj_string && !contains(text, "type=crs")) text += " +type=crs";
  const auto texts = texts_of(text, elsewhere);
  if (!texts || texts->wkt1.empty())
    throw DataError{tr("PROJ cannot read {text} as a coordinate system", {{"text", excerpt(text)}})};
  Definition definition = read_wkt1(texts->wkt1);
  definition.origin = is_proj_string ? tr("a PROJ string") : tr("a definition that PROJ reads");
  definition.has_ellipsoidal_height = texts->has_ellipsoidal_height;
  return definition;
}

Definition from_arcinfo(std::string_view text) {
  auto definition = definition_of_arcinfo(cat(text));
  if (!definition) throw DataError{tr("these Arc/Info keywords cannot be read")};
  definition->origin = tr("Arc/Info's keywords");
  // GDAL puts WGS 84 in place of a datum that it does not know.
  definition->datum.clear();
  for (const std::string& whole : split(text, "\r\n")) {
    const std::string_view line = trim(whole);
    if (lower(line).starts_with("datum"))
      definition->datum = printable(line.substr(std::string_view{"datum"}.size()));
  }
  return *definition;
}

bool is_in_registry(const std::vector<AuthorityCode>& codes) {
  return registry::system_of(codes[0].text()) != nullptr &&
         (codes.size() == 1 || registry::find(registry::altitude_codes(), &registry::AltitudeCode::code,
                                              codes[1].text()) != nullptr);
}

}  // namespace

std::optional<Definition> definition_in(std::string_view text, route::Elsewhere& elsewhere) {
  text = trim(text);
  if (is_wkt1(text)) {
    Definition definition = read_wkt1(text);
    definition.origin = "WKT";
    return definition;
  }
  const std::string small = lower(text);
  for (const char* start : {"+", "epsg:", "ignf:", "esri:", "urn:ogc:def:crs", "projcrs", "geogcrs",
                            "geodcrs", "boundcrs", "compoundcrs"}) {
    if (small.starts_with(start) && (small[0] != '+' || contains(small, "=")))
      return restated(as_utf8(text), elsewhere);
  }
  if (small.starts_with('{') && small.find("projjson") < 100) return restated(as_utf8(text), elsewhere);
  if (small.starts_with("projection") && contains(small, "parameters")) return from_arcinfo(text);
  const bool is_mapinfo =
      small.starts_with("version") || small.starts_with("!table") || small.starts_with("coordsys");
  if (const auto at = small.find("coordsys"); is_mapinfo && at != npos)
    return read_coordsys(text.substr(at, text.find_first_of("\r\n", at) - at));
  return std::nullopt;
}

void state_system(Layer& layer, const std::string& name, const std::string& origin,
                  route::Elsewhere& elsewhere) {
  const auto codes = name.starts_with('+') ? std::vector<AuthorityCode>{} : codes_in(name);
  const std::string code =
      codes.empty() ? "" : codes[0].text() + (codes.size() > 1 ? '+' + codes[1].text() : "");
  if (!codes.empty() && is_in_registry(codes)) {
    layer.code = {code, origin};
    return;
  }
  try {
    layer.definition = definition_in(codes.empty() ? name : code, elsewhere)
                           .value_or(Definition{.name = printable(name), .is_local = true});
    layer.definition->origin = origin;
  } catch (const DataError& error) {
    layer.fault = {"doubtful_system", error.what()};
  }
}

void state_system_of_prj(Layer& layer, const Dataset& dataset, route::Elsewhere& elsewhere) {
  const fs::path* file =
      dataset.file_with(".prj") != nullptr ? dataset.file_with(".prj") : dataset.file_with(".qpj");
  if (file == nullptr) return;
  const auto text = opening_of(dataset.folder / *file);
  // ArcGIS writes this identifier for an unknown system.
  if (text && (trim(*text).empty() || text->starts_with("{B286C06B"))) return;
  try {
    layer.definition = definition_in(text.value_or(""), elsewhere);
    if (!layer.definition)
      throw DataError{
          tr("{file} holds no definition that can be read", {{"file", printable(file->string())}})};
    layer.definition->origin = tr("{origin} in its .prj file", {{"origin", layer.definition->origin}});
  } catch (const DataError& error) {
    layer.fault = {"doubtful_system", error.what()};
  }
}

std::optional<fs::path> own_prj(const Folder& folder, const fs::path& name) {
  auto prj = folder.companion(name, ".prj");
  return prj && folder.companion(*prj, ".shp") ? std::nullopt : prj;
}

void write_prj(const Conversion& conversion, const LayerTransform& transform) {
  const Dataset& dataset = conversion.dataset;
  const bool is_small = dataset.name.extension() == extension_of(dataset.name);
  const fs::path* own = dataset.file_with(".prj");
  const route::CrsTexts texts = texts_of(transform.target(), transform.elsewhere());
  conversion.write(
      own != nullptr ? *own : fs::path{dataset.name}.replace_extension(is_small ? ".prj" : ".PRJ"),
      texts.esri_wkt.empty() ? texts.wkt1 : texts.esri_wkt);
}

std::optional<std::string> opening_of(const fs::path& file) {
  points::FileSource source{os::File::to_read(file)};
  try {
    return std::string{points::TextInput{source}.opening()};
  } catch (const DataError&) {
    return std::nullopt;
  }
}

}  // namespace proj_ign::datasets
