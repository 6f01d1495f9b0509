#include "datasets/raster/lattice.h"

#include <cmath>

namespace proj_ign::datasets {

Window Window::within(const Window& other) const {
  const int left = std::max(column, other.column);
  const int top = std::max(row, other.row);
  return {left, top, std::min(end_column(), other.end_column()) - left,
          std::min(end_row(), other.end_row()) - top};
}

Window Window::with(const Window& other) const {
  if (is_empty() || other.is_empty()) return is_empty() ? other : *this;
  const int left = std::min(column, other.column);
  const int top = std::min(row, other.row);
  return {left, top, std::max(end_column(), other.end_column()) - left,
          std::max(end_row(), other.end_row()) - top};
}

Vec3 Lattice::point_at(double column, double row) const {
  return {affine[0] + column * affine[1] + row * affine[2], affine[3] + column * affine[4] + row * affine[5]};
}

Vec3 Lattice::pixel_of(Vec3 point) const {
  const double x = point.x - affine[0];
  const double y = point.y - affine[3];
  return Vec3{x * affine[5] - y * affine[2], y * affine[1] - x * affine[4]} /
         (affine[1] * affine[5] - affine[2] * affine[4]);
}

std::optional<Window> Lattice::window_of(const Lattice& other) const {
  // In pixels. World files round their figures.
  constexpr double tolerance = 0.005;
  constexpr double farthest = 5e8;
  const Vec3 start = pixel_of(other.point_at(0, 0));
  if (!(std::abs(start.x) + std::abs(start.y) + other.columns + other.rows < farthest)) return std::nullopt;
  const Vec3 whole{std::round(start.x), std::round(start.y)};
  for (const Vec3 corner : {Vec3{}, Vec3{1.0 * other.columns, 0}, Vec3{0, 1.0 * other.rows}}) {
    const Vec3 gap = pixel_of(other.point_at(corner.x, corner.y)) - whole - corner;
    if (!(std::hypot(gap.x, gap.y) < tolerance)) return std::nullopt;
  }
  return Window{static_cast<int>(whole.x), static_cast<int>(whole.y), other.columns, other.rows};
}

}  // namespace proj_ign::datasets
