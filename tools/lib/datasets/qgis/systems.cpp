#include "datasets/qgis/systems.h"

#include "base/text.h"
#include "datasets/crs/spellings.h"
#include "datasets/editing/xml_tree.h"
#include "datasets/folder.h"

namespace proj_ign::datasets::qgis {
namespace {

bool has_code(pugi::xml_node element) {
  const std::string_view code = element.child_value("authid");
  return contains(code, ":") && !code.starts_with("USER:");
}

/// The text between two marks, which come after `start`.
std::string between(const std::string& text, const char* start, const std::string& opening, char closing) {
  const std::size_t at = text.find(opening, text.find(start));
  return at == npos ? ""
                    : text.substr(at + opening.size(),
                                  text.find(closing, at + opening.size()) - at - opening.size());
}

}  // namespace

std::string system_text(pugi::xml_node element) {
  if (has_code(element)) return element.child_value("authid");
  return cat(trim(element.child_value(trim(element.child_value("wkt")).empty() ? "proj4" : "wkt")));
}

std::string system_parameter(pugi::xml_node element) {
  return cat(has_code(element) ? "" : "wkt:", system_text(element));
}

void set_system(pugi::xml_node element, const route::Crs& system, route::Elsewhere& elsewhere) {
  // QGIS has no code for two systems together.
  const route::Crs named = codes_of(system).size() == 1 ? system : route::Crs{system.horizontal};
  const route::CrsTexts texts = texts_of(named, elsewhere);
  const auto codes = codes_of(named);
  const std::string ellipsoid = between(texts.wkt1, "SPHEROID[", "AUTHORITY[\"EPSG\",\"", '"');
  // QGIS's own number for a system differs between its releases. With 0, it reads the WKT, and finds the code
  // there.
  for (const auto& [name, text] :
       {std::pair{"wkt", texts.wkt2},
        {"proj4", texts.proj_string.substr(0, texts.proj_string.find(" +type=crs"))},
        {"srsid", "0"},
        {"srid", !codes.empty() && codes[0].authority == "EPSG" ? codes[0].code : "0"},
        {"authid", codes.empty() ? "" : codes[0].text()},
        {"description", texts.name},
        {"projectionacronym", between(texts.proj_string, "+", "proj=", ' ')},
        {"ellipsoidacronym", ellipsoid.empty() ? "" : "EPSG:" + ellipsoid},
        {"geographicflag", system.horizontal.geometry == Geometry::geographic ? "true" : "false"}})
    set_text(child_of(element, name), text);
  element.remove_attribute("coordinateEpoch");
}

bool is_old(const route::Horizontal& system, const route::Horizontal& target) {
  if (system.frame == nullptr || system.frame == target.frame) return false;
  return !system.frame->has_heights() ||
         (system.is_french() && target.is_french() && target.frame->has_heights() &&
          system.frame->territory == target.frame->territory);
}

}  // namespace proj_ign::datasets::qgis
