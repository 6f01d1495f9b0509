#include "migrate/vertices.h"

#include <algorithm>
#include <cmath>

namespace proj_ign::migrate {

void Vertices::add(OGRGeometry& geometry, std::size_t owner) {
  owner_ = owner;
  geometry.accept(this);
}

void Vertices::visit(OGRPoint* point) {
  if (point->IsEmpty() != 0) return;
  auto& [points, runs] = blocks_.at(point->Is3D() != 0 ? 1 : 0);
  runs.push_back({point, nullptr, points.size(), owner_});
  points.x.push_back(point->getX());
  points.y.push_back(point->getY());
  points.z.push_back(point->getZ());
}

void Vertices::add_curve(OGRSimpleCurve& curve) {
  if (curve.getNumPoints() == 0) return;
  auto& [points, runs] = blocks_.at(curve.Is3D() != 0 ? 1 : 0);
  const std::size_t start = points.size();
  runs.push_back({nullptr, &curve, start, owner_});
  for (auto* axis : {&points.x, &points.y, &points.z})
    axis->resize(start + static_cast<std::size_t>(curve.getNumPoints()));
  constexpr int stride = sizeof(double);
  curve.getPoints(&points.x[start], stride, &points.y[start], stride, &points.z[start], stride);
}

std::optional<Vec3> Vertices::first() const {
  for (const auto& [points, runs] : blocks_) {
    if (!runs.empty()) return Vec3{points.x[0], points.y[0], points.z[0]};
  }
  return std::nullopt;
}

Vec3 Vertices::nearest_to(Vec3 point) const {
  Vec3 nearest{INFINITY, INFINITY};
  for (const auto& [points, runs] : blocks_) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (std::hypot(points.x[i] - point.x, points.y[i] - point.y) <
          std::hypot(nearest.x - point.x, nearest.y - point.y))
        nearest = {points.x[i], points.y[i], points.z[i]};
    }
  }
  return nearest;
}

std::optional<Carrier::Refused> Vertices::carry(const Carrier& carrier) {
  for (const bool has_heights : {false, true}) {
    auto& [points, runs] = blocks_.at(has_heights ? 1 : 0);
    if (runs.empty()) continue;
    if (auto refused = carrier.carry(points, has_heights)) {
      refused->index = std::prev(std::ranges::upper_bound(runs, refused->index, {}, &Run::start))->owner;
      return refused;
    }
    for (const auto& [point, curve, start, owner] : runs) {
      if (point != nullptr) {
        point->setX(points.x[start]);
        point->setY(points.y[start]);
        if (has_heights) point->setZ(points.z[start]);
      }
      for (int i = 0; curve != nullptr && i < curve->getNumPoints(); ++i) {
        const std::size_t at = start + static_cast<std::size_t>(i);
        curve->setPoint(i, points.x[at], points.y[at]);
        if (has_heights) curve->setZ(i, points.z[at]);
      }
    }
  }
  return std::nullopt;
}

void Vertices::clear() {
  for (auto& [points, runs] : blocks_) {
    runs.clear();
    for (auto* axis : {&points.x, &points.y, &points.z}) axis->clear();
  }
}

}  // namespace proj_ign::migrate
