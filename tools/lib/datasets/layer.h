// What a file says of one of its layers.
#pragma once

#include <any>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "datasets/crs/definition.h"
#include "datasets/raster/lattice.h"
#include "files/remark.h"
#include "geodesy/box.h"
#include "geodesy/coordinates.h"
#include "points/layout/list_sample.h"

namespace proj_ign::datasets {

/// A table has no geometry, and a definition no data.
enum class LayerKind : std::uint8_t { definition, vector, raster, table, point_list, point_cloud };

/// A system that a format gives by its code alone.
struct StatedCode {
  std::string text;
  /// Where it was read, for messages.
  std::string origin;
  /// The format holds plane coordinates, even where the code is that of their frame.
  bool is_of_a_map = false;
};

struct Vertex {
  Vec3 position;
  bool has_height = false;
};

struct Field {
  std::string name;
  bool is_key = false;
  /// Its type cannot hold decimals.
  bool is_integer = false;
  /// Its place among the layer's fields.
  std::size_t index = 0;

  bool operator==(const Field&) const = default;
};

/// Two fields that repeat the X and the Y of the layer's points.
struct FieldPair {
  Field x;
  Field y;
  /// All their values are whole numbers.
  bool is_whole = false;

  bool operator==(const FieldPair&) const = default;
};

/// The fields that depend on the layer's system.
struct LinkedFields {
  std::vector<FieldPair> pairs;
  std::vector<std::string> other_coordinates;
  std::vector<std::string> heights;
  std::vector<std::string> measures;
  std::vector<std::string> system_names;
  /// Those that hold numbers, and whether these are all whole.
  std::vector<std::pair<Field, bool>> numbers;
};

struct Layer {
  std::string name;
  LayerKind kind = LayerKind::vector;
  /// In its own coordinates, and of a sample if it is large. A table has one if its fields hold coordinates.
  std::optional<Box> extent;
  std::optional<Definition> definition;
  std::optional<StatedCode> code;
  /// The ways of reading a list of points. Its extent is that of the first.
  std::vector<points::PointSet> point_sets;
  /// Why it, or what it says of its system, cannot be read.
  std::optional<Remark> fault;
  /// Why it cannot be converted, although it can be identified and copied.
  std::string obstacle;

  /// Where most of its features lie.
  std::optional<Vec3> median;
  std::optional<Vertex> first_vertex;
  /// Some of its vertices have a Z.
  bool has_heights = false;
  std::optional<std::size_t> features;
  /// Of a raster that has a geotransform.
  std::optional<Sheet> sheet;
  LinkedFields fields;
  /// All this comes from the start of its file alone.
  bool is_partial = false;
  /// What its format wants to know again when it writes.
  std::any details;

  std::optional<Vec3> middle() const {
    if (!extent) return std::nullopt;
    return Vec3{(extent->west + extent->east) / 2, (extent->south + extent->north) / 2};
  }
  /// A point of the data that a stray feature does not move.
  std::optional<Vec3> centre() const { return median ? median : middle(); }
};

}  // namespace proj_ign::datasets
