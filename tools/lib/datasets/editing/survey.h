// What an inspection learns of a layer from its features, in a memory that does not grow with their number.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "datasets/editing/bounds.h"
#include "datasets/layer.h"

namespace proj_ign::datasets {

class Survey {
 public:
  /// A format that can jump to a feature need show no more than these, unless they are points.
  static constexpr std::size_t enough_features = 1000;

  /// Fields are numbered in the order in which they are added.
  void add_field(Field field);
  /// The number of a field that is known by its name alone. It is added if it is new.
  std::size_t field_named(std::string_view name);

  /// These describe one feature, in any order, and end_feature() follows them.
  void add_vertex(Vec3 position, bool has_height, bool may_be_control_point = true) {
    if (!first_vertex_ && may_be_control_point) first_vertex_ = {position, has_height};
    has_heights_ = has_heights_ || has_height;
    // Programs write 0, 0 when they have no position.
    if (position.x == 0 && position.y == 0) return;
    bounds_.add(position.x, position.y);
    sum_ = sum_ + position;
    ++vertices_;
  }
  void add_value(std::size_t field, double value);
  void add_value(std::size_t field, std::string_view text);
  /// What may be a position, within the value of one field.
  void add_inner_position(std::size_t field, Vec3 position);
  void end_feature();

  bool has_vertices() const { return first_vertex_ || !bounds_.is_empty(); }
  /// Whether some features were single points, which fields could repeat.
  bool has_points() const { return has_points_; }
  /// Gives the layer its extent, its median, its first vertex, its count and its linked fields.
  void describe(Layer& layer) const;

  /// How far a field may be from a point that it repeats, beyond its own last digit.
  double resolution = 1e-3;

 private:
  struct Column {
    Field field;
    /// Among the points: the rows where it is filled, and where it is their X, their Y and their Z.
    std::size_t filled = 0;
    std::array<std::size_t, 3> matches{};
    bool is_whole = true;
    std::vector<double> first_values;
    std::size_t texts = 0;
    bool names_system = false;
    std::vector<Vec3> inner_positions;
  };

  void compare_with_point(Vec3 point);
  void describe_fields(Layer& layer) const;

  std::vector<Column> columns_;
  std::map<std::string, std::size_t, std::less<>> by_name_;
  std::size_t last_named_ = 0;

  std::vector<std::pair<std::size_t, double>> values_;
  Vec3 sum_;
  std::size_t vertices_ = 0;

  Bounds bounds_;
  std::optional<Vertex> first_vertex_;
  std::size_t features_ = 0;
  bool has_points_ = false;
  bool has_heights_ = false;
  /// The middle of one feature in `stride_`, of those that have one.
  std::vector<Vec3> positions_;
  std::size_t placed_ = 0;
  std::size_t stride_ = 1;
};

}  // namespace proj_ign::datasets
