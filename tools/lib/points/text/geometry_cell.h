// A cell that holds whole points: "48.39, -4.48", WKT or GeoJSON.
#pragma once

#include <string_view>
#include <vector>

namespace proj_ign::points {

/// Parts of the cell.
struct Vertex {
  std::string_view first;
  std::string_view second;
  /// Empty if there is none. A measure is not a height.
  std::string_view height;
};

struct GeometryCell {
  /// WKT and GeoJSON have the easting or the longitude first. A bare pair may have either.
  bool is_bare = false;
  /// The digits after "SRID=".
  std::string_view srid;
  /// None in an empty geometry.
  std::vector<Vertex> vertices;
};

/// False if the cell is nothing of the kind, or is damaged.
bool read_geometry(std::string_view cell, GeometryCell& geometry);

}  // namespace proj_ign::points
