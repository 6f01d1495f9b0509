// The source and the system of each layer of a project.
#include <algorithm>

#include "base/wording.h"
#include "datasets/qgis/places.h"
#include "datasets/qgis/project.h"
#include "datasets/qgis/source_text.h"
#include "datasets/qgis/systems.h"
#include "datasets/raster/facts.h"
#include "points/layout/mentions.h"

namespace proj_ign::datasets::qgis {
namespace {

std::vector<pugi::xml_node> layers_in(pugi::xml_node root) {
  return elements_at(
      root,
      "(projectlayers | maplayers)/maplayer[datasource and not(@type = 'annotation' or @type = 'group')]");
}

std::string_view provider_of(pugi::xml_node layer) { return layer.child_value("provider"); }
pugi::xml_node system_of(pugi::xml_node layer) { return layer.child("srs").child("spatialrefsys"); }
bool has_geometry(pugi::xml_node layer) {
  return std::string_view{layer.attribute("geometry").value()} != "No geometry";
}

/// Those of the layer itself, by which its labels, diagrams and callouts are placed.
std::vector<std::array<std::string, 2>> label_fields_of(pugi::xml_node layer) {
  std::vector<std::array<std::string, 2>> pairs;
  for (const pugi::xml_node x : elements_at(
           layer,
           ".//Option[contains(' PositionX positionX OriginX DestinationX ', concat(' ', @name, ' '))]")) {
    std::string name = x.attribute("name").value();
    name.back() = 'Y';
    const auto field_in = [](pugi::xml_node option) {
      return option.find_child_by_attribute("name", "field").attribute("value").value();
    };
    pairs.push_back({field_in(x), field_in(x.parent().find_child_by_attribute("name", name.c_str()))});
  }
  // QGIS 2 writes "1~~0~~~~field".
  const auto old_field = [&](const char* key) {
    const std::string value =
        layer.child("customproperties").find_child_by_attribute("key", key).attribute("value").value();
    return value.substr(value.rfind('~') + 1);
  };
  pairs.push_back({old_field("labeling/dataDefined/PositionX"), old_field("labeling/dataDefined/PositionY")});
  std::erase_if(pairs, [](const auto& pair) {
    return pair[0].empty() || pair[1].empty() || pair[0].starts_with("auxiliary_storage_");
  });
  return pairs;
}

/// QGIS keeps its own word on the voids of a raster, and would draw the new edges.
void hide_edges(pugi::xml_node layer, const Link& link) {
  const auto before = link.original ? facts_of(*link.original) : std::nullopt;
  const auto after = link.result ? facts_of(*link.result) : std::nullopt;
  if (!before || !after) return;
  for (const pugi::xml_node band : elements_at(layer, ".//noData/noDataList")) {
    const auto i = static_cast<std::size_t>(band.attribute("bandNo").as_int()) - 1;
    if (i < std::min(before->nodata.size(), after->nodata.size()) && !before->nodata[i] && after->nodata[i])
      set_attribute(band, "useSrcNoData", "1");
  }
  // It shows a mask as one more band.
  for (const pugi::xml_node renderer : elements_at(layer, ".//rasterrenderer[@alphaBand < 1]")) {
    if (after->has_mask && !before->has_mask)
      set_attribute(renderer, "alphaBand", cat(after->nodata.size() + 1));
  }
}

class LayerEditor {
 public:
  explicit LayerEditor(Project& project) : project_{project}, links_{project.links} {}

  void run() {
    const std::vector<pugi::xml_node> layers = layers_in(project_.root);
    for (const pugi::xml_node layer : layers) {
      if (provider_of(layer) != "virtual") edit(layer);
    }
    for (const pugi::xml_node layer : layers) {
      if (provider_of(layer) == "virtual") edit_query(layer, layers);
    }
    if (!staying_.empty())
      project_.warn(tr("these layers are not migrated, and keep their own source and system: {layers}",
                       {{"layers", listed_names(staying_)}}));
    if (!missing_.empty())
      project_.warn(tr("the files of these layers were already missing: {layers}",
                       {{"layers", listed_names(missing_)}}));
  }

 private:
  void keep(pugi::xml_node layer, std::vector<std::string>* list) {
    if (list != nullptr) list->emplace_back(layer.child_value("layername"));
    if (system_text(system_of(layer)).empty() && has_geometry(layer)) project_.unplaced.push_back(layer);
  }

  void set_source(pugi::xml_node layer, const SourceText& source) {
    project_.sources[layer.child_value("datasource")] = source.text();
    if (source.text() != layer.child_value("datasource")) set_text(layer.child("datasource"), source.text());
  }

  void edit(pugi::xml_node layer) {
    SourceText source{layer.child_value("datasource")};
    if (source.path().empty()) return keep(layer, provider_of(layer) == "memory" ? nullptr : &staying_);
    const Link link = links_.follow(source.path(), source.layer());
    const std::string stated = has_geometry(layer) ? system_text(system_of(layer)) : "";
    const bool is_contradicted = link.source && links_.contradicts(stated, *link.source);
    source.set_path(is_contradicted ? link.original_path : link.path);
    if (is_contradicted) {
      project_.job.lose("system_conflict", tr("it gives the layer {layer} the system {stated}, but its file "
                                              "was taken to be in {found}: find out which is right. "
                                              "The layer still shows the original file",
                                              {{"layer", excerpt(layer.child_value("layername"))},
                                               {"stated", excerpt(*system_of(layer).child_value("authid") != 0
                                                                      ? system_of(layer).child_value("authid")
                                                                      : stated)},
                                               {"found", link.source->label()}}));
    } else if (link.fate == Link::Fate::converted && link.target) {
      const auto old = link.source ? link.source : links_.system_in(stated);
      if (has_geometry(layer)) move(layer, old, *link.target);
      if (old && !has_geometry(layer)) note_move(layer, links_.transform(*old, *link.target));
      if (has_geometry(layer)) source.set_parameter("crs", system_parameter(system_of(layer)));
      rename_fields(layer, source, link);
      if (provider_of(layer) == "gdal") hide_edges(layer, link);
    } else if (link.target && stated.empty() && has_geometry(layer)) {
      move(layer, std::nullopt, *link.target);
    } else {
      const auto own = link.target ? std::nullopt : links_.system_in(stated);
      const bool stays_old =
          own && is_old(own->horizontal, links_.target_for(own->horizontal, std::nullopt).horizontal);
      keep(layer, link.fate == Link::Fate::missing   ? &missing_
                  : !link.is_migrated() || stays_old ? &staying_
                                                     : nullptr);
    }
    set_source(layer, source);
  }

  void note_move(pugi::xml_node layer, const LayerTransform& transform) {
    if (!transform.moves_points()) return;
    project_.moved[layer.child_value("id")] = &transform;
    project_.old_places.emplace_back(transform.source(), extent_in(layer.child("extent")).value_or(Box{}));
  }

  static void rename_fields(pugi::xml_node layer, SourceText& source, const Link& link) {
    for (const auto& heading : new_headings(link)) {
      const std::string& from = heading.first;
      const std::string& to = heading.second;
      source.rename_field(from, to);
      for_each_value(layer, [&](pugi::xml_node element, std::string_view name, std::string& value) {
        const std::string_view tag = element.name();
        const bool names_field = contains(lower(name), "field") || name == "attr" || tag == "field" ||
                                 tag == "column" ||
                                 element.attribute("name").value() == std::string_view{"field"};
        if (tag != "datasource")
          value = names_field && value == from
                      ? to
                      : with_name_replaced(value, cat('"', from, '"'), cat('"', to, '"'));
      });
    }
  }

  void move(pugi::xml_node layer, const std::optional<route::Crs>& source, const route::Crs& target) {
    const LayerTransform& transform = links_.transform(source.value_or(target), target);
    const std::string old = system_text(system_of(layer));
    for (const pugi::xml_node copy : elements_at(layer, "resourceMetadata/crs/spatialrefsys")) {
      if (!old.empty() && system_text(copy) == old) set_system(copy, target, transform.elsewhere());
    }
    set_system(child_of(child_of(layer, "srs"), "spatialrefsys"), target, transform.elsewhere());
    const auto extent = extent_in(layer.child("extent"));
    // QGIS then asks the file.
    layer.remove_child("extent3D");
    if (!source) layer.remove_child("extent");
    if (!source || !transform.moves_points()) return;
    note_move(layer, transform);
    if (extent) set_extent(layer.child("extent"), Mover{transform}.hull(*extent));
  }

  /// A virtual layer has the coordinates of the layers that it names.
  void edit_query(pugi::xml_node layer, const std::vector<pugi::xml_node>& layers) {
    SourceText source{layer.child_value("datasource")};
    const std::string text = lower(percent_decoded(source.text()));
    const std::string query = lower(source.query() + ' ' + source.parameter("layer_ref").value_or(""));
    std::vector<const LayerTransform*> transforms;
    bool reads_table = false;
    for (const pugi::xml_node other : layers) {
      const bool is_named = find_name(query, lower(other.child_value("layername"))) != npos ||
                            find_name(text, lower(other.child_value("id"))) != npos;
      const auto moved = project_.moved.find(other.child_value("id"));
      const LayerTransform* const own = moved != project_.moved.end() ? moved->second : nullptr;
      if (other == layer || !is_named || (!has_geometry(other) && own == nullptr)) continue;
      reads_table = reads_table || !has_geometry(other);
      transforms.push_back(own);
    }
    // It may also open a file by itself: "provider:source:name".
    const std::string embedded = source.parameter("layer").value_or("");
    if (const auto parts = split(embedded, ":"); parts.size() >= 3) {
      SourceText file{percent_decoded(parts[1])};
      const Link link = file.path().empty() ? Link{} : links_.follow(file.path(), file.layer());
      file.set_path(file.path().empty() ? "" : link.path);
      source.set_parameter("layer", with_name_replaced(embedded, parts[1],
                                                       file.text() == percent_decoded(parts[1])
                                                           ? parts[1]
                                                           : percent_encoded(file.text(), "%:")));
      transforms.push_back(link.fate == Link::Fate::converted && link.source && link.target
                               ? &links_.transform(*link.source, *link.target)
                               : nullptr);
      if (!link.is_migrated()) staying_.emplace_back(layer.child_value("layername"));
      set_source(layer, source);
    }
    if (std::ranges::count(transforms, nullptr) == std::ssize(transforms)) return keep(layer, nullptr);
    if (!has_geometry(layer)) return;
    const LayerTransform* const first = transforms[0];
    const std::string code = first != nullptr ? points::srid_of(first->source().horizontal) : "";
    if (first == nullptr || std::ranges::count(transforms, first) != std::ssize(transforms) || reads_table ||
        find_name(query, code) != npos || contains(query, "transform") ||
        links_.contradicts(system_text(system_of(layer)), first->source()))
      return project_.job.lose(
          "old_coordinates",
          tr("the query of the layer {layer} uses layers whose system has changed: check it",
             {{"layer", excerpt(layer.child_value("layername"))}}));
    move(layer, first->source(), first->target());
    // Its column, its type and the number of its system.
    const std::string geometry = source.parameter("geometry").value_or("");
    if (std::ranges::count(geometry, ':') == 2)
      source.set_parameter("geometry", geometry.substr(0, geometry.rfind(':') + 1) +
                                           points::srid_of(first->target().horizontal));
    set_source(layer, source);
  }

  Project& project_;
  Links& links_;
  std::vector<std::string> staying_;
  std::vector<std::string> missing_;
};

}  // namespace

std::vector<Reference> references_in(pugi::xml_node root) {
  std::vector<Reference> references;
  for (const pugi::xml_node layer : layers_in(root)) {
    if (const SourceText source{layer.child_value("datasource")}; !source.path().empty())
      references.push_back({source.path(), source.layer(), label_fields_of(layer)});
  }
  return references;
}

void edit_layers(Project& project) { LayerEditor{project}.run(); }

void edit_paths(const Project& project) {
  constexpr std::size_t longest_path = 4096;
  for_each_value(project.root, [&](pugi::xml_node element, std::string_view /*name*/, std::string& value) {
    if (std::string_view{element.name()} == "datasource" || value.find_first_of("/\\") == npos) return;
    if (const auto known = project.sources.find(value); known != project.sources.end()) {
      value = known->second;
      return;
    }
    SourceText source{value.size() < longest_path ? value : ""};
    const std::string path = source.path();
    const bool is_path = path.starts_with("./") || path.starts_with("../") || path.starts_with('/');
    if (is_path) source.set_path(project.links.follow(path, source.layer()).path);
    value = is_path ? source.text() : project.links.with_new_root(value);
  });
}

}  // namespace proj_ign::datasets::qgis
