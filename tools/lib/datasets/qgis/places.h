// The extents and the points that a project holds, taken to another system.
#pragma once

#include <array>
#include <optional>
#include <pugixml.hpp>

#include "datasets/layer_transform.h"

namespace proj_ign::datasets::qgis {

/// From the attributes of an element, or from its children. None unless it has four finite numbers.
std::optional<Box> extent_in(pugi::xml_node element);
void set_extent(pugi::xml_node element, const Box& extent);

/// Each leaves alone what it cannot read.
class Mover {
 public:
  explicit Mover(const LayerTransform& transform) : transform_{&transform} {}

  const LayerTransform& transform() const { return *transform_; }
  /// None where the route ends.
  std::optional<Vec3> point(Vec3 point) const;
  /// What a map shows: it keeps its middle and its scale.
  Box view(const Box& view) const;
  /// What holds some data: it grows as the data turns.
  Box hull(const Box& extent) const;
  /// Of a map that shows `view`. One that has the north up keeps it, and one that was turned still shows its
  /// ground in the same way.
  double rotation(double degrees, const Box& view) const;
  /// None unless it is WKT that is wholly on the route.
  std::optional<std::string> geometry(const std::string& wkt) const;

 private:
  /// A view may lie past the end of the route, where a few hundred metres do not matter.
  Vec3 roughly(Vec3 point) const;
  LocalMap around(Vec3 point) const;

  const LayerTransform* transform_;
};

}  // namespace proj_ign::datasets::qgis
