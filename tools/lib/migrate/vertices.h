#pragma once

#include <ogr_geometry.h>

#include <array>
#include <optional>
#include <vector>

#include "migrate/carrier.h"

namespace proj_ign::migrate {

/// The vertices of many geometries, which are transformed together because a route is quick on long blocks.
class Vertices : private OGRDefaultGeometryVisitor {
 public:
  /// It must live until carry() or clear(). `owner` is given back if it is refused.
  void add(OGRGeometry& geometry, std::size_t owner);
  std::size_t size() const { return blocks_[0].points.size() + blocks_[1].points.size(); }
  /// None if there is no vertex.
  std::optional<Vec3> first() const;
  Vec3 nearest_to(Vec3 point) const;

  /// Changes the geometries, but for their measures. If a vertex is refused, the result has its owner.
  std::optional<Carrier::Refused> carry(const Carrier& carrier);
  void clear();

 private:
  struct Run {
    OGRPoint* point;
    OGRSimpleCurve* curve;
    std::size_t start;
    std::size_t owner;
  };
  struct Block {
    route::PointBlock points;
    std::vector<Run> runs;
  };

  using OGRDefaultGeometryVisitor::visit;
  void visit(OGRPoint* point) override;
  void visit(OGRLineString* line) override { add_curve(*line); }
  void visit(OGRLinearRing* ring) override { add_curve(*ring); }
  void visit(OGRCircularString* arcs) override { add_curve(*arcs); }
  void add_curve(OGRSimpleCurve& curve);

  /// Without heights, and with.
  std::array<Block, 2> blocks_;
  std::size_t owner_ = 0;
};

}  // namespace proj_ign::migrate
