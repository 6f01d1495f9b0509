// A route, between the coordinates that two files hold.
#pragma once

#include <optional>
#include <string>

#include "datasets/layer.h"
#include "route/route.h"

namespace proj_ign::datasets {

/// False for a marker of an unknown height, such as -9999, which is never converted.
bool is_height(double z);

/// How the target's plane lies on the source's, around one point.
struct LocalMap {
  /// The images of one unit along X and along Y.
  Vec3 east;
  Vec3 north;

  double x_scale() const;
  double y_scale() const;
  /// A direction in degrees, counterclockwise from the X axis. The result is in the same turn.
  double turned(double degrees) const;
};

/// Threads may share one.
class LayerTransform {
 public:
  /// Heights are converted only if both systems say what they are. Throws DataError.
  LayerTransform(const route::Crs& source, const route::Crs& wanted, route::Elsewhere& elsewhere);

  const route::Crs& source() const { return source_; }
  /// With the heights that the result really has.
  const route::Crs& target() const { return target_; }
  bool converts_heights() const { return with_heights_.has_value(); }
  bool moves_points() const { return moves_points_; }
  bool changes_unit() const { return source_.horizontal.geometry != target_.horizontal.geometry; }
  bool gives_angles() const { return target_.horizontal.geometry == Geometry::geographic; }
  /// Roughly, for one unit of the target.
  double metres_per_unit() const;
  route::Elsewhere& elsewhere() const { return elsewhere_; }

  /// In place, in each system's own unit. A refused point becomes NaN. If there is one, the result is the
  /// index of the first, and why.
  struct Refused {
    std::size_t index;
    std::string cause;
  };
  std::optional<Refused> apply(route::PointBlock& points, bool has_heights) const;
  /// These two throw DatasetError.
  Vec3 apply(Vertex vertex) const;
  LocalMap around(Vec3 point) const;

  /// The one that takes this point of the source, or else the registry's own.
  const route::Operation& operation_at(std::optional<Vec3> point) const;

 private:
  std::optional<Refused> run(const route::Route& route, route::PointBlock& points) const;
  std::optional<Refused> move(route::PointBlock& points) const;

  route::Crs source_;
  route::Crs target_;
  route::Elsewhere& elsewhere_;
  route::Route flat_;
  std::optional<route::Route> with_heights_;
  bool moves_points_ = !flat_.is_identity();
};

/// A point of a source, the same as it was read back from the result, and its distance from the route's own
/// result.
struct ControlPoint {
  Vec3 source;
  Vec3 result;
  double gap_mm = 0;
};

/// Throws DataError if the gap is over a millimetre.
ControlPoint control_point(const LayerTransform& transform, Vertex source, Vec3 found);

}  // namespace proj_ign::datasets
