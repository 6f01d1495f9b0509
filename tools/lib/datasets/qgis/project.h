// The XML of a QGIS project or of a layer definition, and the steps that edit it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "datasets/editing/xml_tree.h"
#include "datasets/links.h"

namespace proj_ign::datasets::qgis {

/// The layers whose coordinates have changed, by their identifiers.
using MovedLayers = std::map<std::string, const LayerTransform*>;

struct Project {
  pugi::xml_node root;
  Links& links;
  LayerJob& job;

  MovedLayers moved;
  /// The new text of each layer's source, which the project repeats in other places.
  std::map<std::string, std::string> sources;
  /// Where its layers and its maps were, in the systems that they leave.
  std::vector<std::pair<route::Crs, Box>> old_places;
  /// The layers that have no system, and are drawn in that of the project.
  std::vector<pugi::xml_node> unplaced;

  void warn(const std::string& sentence) const;
};

std::vector<Reference> references_in(pugi::xml_node root);

/// The steps, in their order. They throw DataError.
void edit_layers(Project& project);
void edit_maps(Project& project);
/// Of the expressions, the filters and the texts that only their author can correct.
void list_stale_texts(const Project& project);
void edit_paths(const Project& project);

/// The positions of the labels that were moved by hand, in a copy of the project's auxiliary database.
void move_labels(const fs::path& database, const MovedLayers& layers, LayerJob& job);

/// "'a', 'b' and 3 more", for a message.
std::string listed_names(const std::vector<std::string>& names);

}  // namespace proj_ign::datasets::qgis
