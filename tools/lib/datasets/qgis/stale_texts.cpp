#include <algorithm>

#include "base/wording.h"
#include "datasets/qgis/project.h"
#include "datasets/qgis/source_text.h"
#include "points/layout/mentions.h"

namespace proj_ign::datasets::qgis {
namespace {

/// In metres, around the layers and the maps.
constexpr double reach = 20'000;
constexpr std::size_t longest_expression = 100'000;

bool holds_old_coordinates(const std::string& text, const Project& project) {
  if (text.size() > longest_expression || text.find_first_of("<>=(") == npos || text.starts_with("<!DOCTYPE"))
    return false;
  for (const std::string& word : split(text, " \t\r\n,;()<>='\":+*/[]")) {
    const auto number = word.size() >= 4 && is_digit(word.back()) ? parse_number(word) : std::nullopt;
    if (!number) continue;
    for (const auto& [system, box] : project.old_places) {
      const bool is_projected = system.horizontal.geometry == Geometry::projected;
      if (is_projected ? *number < 10'000 : word.size() - std::min(word.find('.'), word.size()) < 4) continue;
      const double margin = is_projected ? reach : 0.2;
      const bool is_near = box != Box{} && ((*number > box.west - margin && *number < box.east + margin) ||
                                            (*number > box.south - margin && *number < box.north + margin));
      if (is_near || word == points::srid_of(system.horizontal)) return true;
    }
  }
  return false;
}

bool has_stale_expression(pugi::xml_node holder, const Project& project) {
  bool found = false;
  for_each_value(holder, [&](pugi::xml_node element, std::string_view name, const std::string& value) {
    const bool is_source = std::string_view{element.name()} == "datasource";
    const bool is_definition = std::string_view{element.parent().name()} == "spatialrefsys";
    if (found || is_definition || lower(name).ends_with("source") || name == "wkt") return;
    found = holds_old_coordinates(is_source ? SourceText{value}.query() : value, project);
  });
  return found;
}

bool names_old_system(pugi::xml_node layout, const Project& project) {
  const LayerTransform* const transform = project.job.transform;
  return transform != nullptr &&
         std::ranges::any_of(elements_at(layout, ".//*[@labelText]"), [&](pugi::xml_node label) {
           return std::ranges::any_of(points::mentions_in(label.attribute("labelText").value()),
                                      [&](const points::Mention& each) {
                                        return !each.is_vertical && !each.contradicts(transform->source()) &&
                                               each.contradicts(transform->target());
                                      });
         });
}

}  // namespace

void list_stale_texts(const Project& project) {
  std::vector<std::string> with_coordinates;
  std::vector<std::string> with_names;
  for (const pugi::xml_node layer : elements_at(project.root, "*/maplayer")) {
    if (project.moved.contains(layer.child_value("id")) && has_stale_expression(layer, project))
      with_coordinates.emplace_back(layer.child_value("layername"));
  }
  for (const pugi::xml_node layout : elements_at(project.root, "Layouts/* | Composer")) {
    const std::string name = layout.attribute(!layout.attribute("name").empty() ? "name" : "title").value();
    if (has_stale_expression(layout, project)) with_coordinates.push_back(name);
    if (names_old_system(layout, project)) with_names.push_back(name);
  }
  if (!with_coordinates.empty())
    project.warn(
        tr("a filter or an expression of these layers or layouts seems to hold old coordinates, and is not "
           "rewritten: {names}",
           {{"names", listed_names(with_coordinates)}}));
  if (!with_names.empty())
    project.warn(tr("a text of these layouts still names the old system: {names}",
                    {{"names", listed_names(with_names)}}));
}

}  // namespace proj_ign::datasets::qgis
