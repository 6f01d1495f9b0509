#include "grids/tiff_metadata.h"

#include <algorithm>
#include <pugixml.hpp>
#include <sstream>

#include "base/text.h"
#include "grids/names.h"
#include "report/markup.h"

namespace proj_ign::grids {
namespace {

/// GDAL unescapes this XML twice, as it escapes it twice; PROJ reads only names that need neither.
pugi::xml_node add_item(pugi::xml_node items, const std::string& name, std::string_view value) {
  if (value.empty()) return {};
  pugi::xml_node item = items.append_child("Item");
  item.append_attribute("name") = name.c_str();
  item.text() = report::xml_text(value).c_str();
  return item;
}

pugi::xml_node add_crs(pugi::xml_node items, const std::string& side, const Datum& datum, bool vertical) {
  if (datum.crs.starts_with("EPSG:")) return add_item(items, side + "_crs_epsg_code", datum.crs.substr(5));
  std::string wkt = datum.crs;
  std::string name = datum.name.empty() ? "unknown" : datum.name;
  std::ranges::replace(name, '"', '\'');
  if (wkt.empty() && vertical && !datum.name.empty()) {
    wkt = cat("VERTCRS[\"", name, "\",VDATUM[\"", name,
              "\"],CS[vertical,1],AXIS[\"gravity-related height (H)\",up,LENGTHUNIT[\"metre\",1]]]");
  } else if (const auto shape = datum.ellipsoid(); wkt.empty() && shape) {
    wkt = cat("GEOGCRS[\"", name, "\",DATUM[\"", name, "\",ELLIPSOID[\"unknown\",", shape->a, ',',
              shape->f == 0 ? 0 : 1 / shape->f,
              "]],CS[ellipsoidal,2],AXIS[\"latitude\",north],AXIS[\"longitude\",east],"
              "ANGLEUNIT[\"degree\",0.0174532925199433]]");
  }
  return add_item(items, side + "_crs_wkt", wkt);
}

}  // namespace

std::vector<TiffBand> tiff_bands(const GridFile& file, const Subgrid& subgrid) {
  const auto* values = &subgrid.grid.values;
  const auto* accuracies = &subgrid.accuracies;
  std::vector<TiffBand> bands;
  if (file.kind() == GridKind::horizontal_offset) {
    const std::string unit{unit_name(file.accuracy_unit)};
    bands = {{"latitude_offset", "arc-second", values, 1, 2},
             {"longitude_offset", "arc-second", values, 0, 2},
             {"latitude_offset_accuracy", unit, accuracies, 1, 2},
             {"longitude_offset_accuracy", unit, accuracies, 0, 2}};
  } else if (file.kind() == GridKind::geocentric_translation) {
    bands = {{"x_translation", "metre", values, 0, 3},
             {"y_translation", "metre", values, 1, 3},
             {"z_translation", "metre", values, 2, 3},
             {"translation_accuracy", "metre", accuracies, 0, 1}};
  } else {
    const std::string name = file.between_altitudes ? "vertical_offset" : "geoid_undulation";
    bands = {{name, "metre", values, 0, 1}, {name + "_accuracy", "metre", accuracies, 0, 1}};
  }
  std::erase_if(bands, [](const TiffBand& band) { return band.values->empty(); });
  return bands;
}

std::string tiff_metadata(const GridFile& file, const Subgrid& subgrid, const std::vector<TiffBand>& bands) {
  const bool vertical = file.kind() == GridKind::vertical;
  const char* type = file.kind() == GridKind::horizontal_offset ? "HORIZONTAL_OFFSET"
                     : !vertical                                ? "GEOCENTRIC_TRANSLATION"
                     : file.between_altitudes                   ? "VERTICAL_OFFSET_VERTICAL_TO_VERTICAL"
                                                                : "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL";
  pugi::xml_document xml;
  const pugi::xml_node items = xml.append_child("GDALMetadata");
  add_item(items, "TYPE", type);
  add_item(items, "area_of_use", file.area_of_use);
  add_item(items, "grid_name", subgrid.name);
  if (subgrid.parent) add_item(items, "parent_grid_name", file.subgrids[*subgrid.parent].name);
  if (!subgrid.children.empty()) add_item(items, "number_of_nested_grids", cat(subgrid.children.size()));
  if (file.source.crs.empty() || file.source.crs != file.index_crs)
    add_crs(items, "source", file.source, file.between_altitudes);
  add_crs(items, "target", file.target, vertical);
  for (std::size_t i = 0; i < bands.size(); ++i) {
    const auto add = [&](const char* name, std::string_view value, const char* role) {
      pugi::xml_node item = add_item(items, name, value);
      item.append_attribute("sample") = i;
      if (role != nullptr) item.append_attribute("role") = role;
    };
    add("DESCRIPTION", bands[i].description, "description");
    add("UNITTYPE", bands[i].unit, "unittype");
    if (bands[i].description == "longitude_offset") add("positive_value", "east", nullptr);
  }
  std::ostringstream text;
  xml.save(text, "  ", pugi::format_indent | pugi::format_no_declaration);
  return cat(trim(text.str()));
}

}  // namespace proj_ign::grids
