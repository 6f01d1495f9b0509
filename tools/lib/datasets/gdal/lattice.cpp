#include "datasets/gdal/lattice.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"

namespace proj_ign::datasets {
namespace {

double to_digits(double value, int digits) {
  const double scale = std::pow(10, digits - 1 - std::floor(std::log10(value)));
  return std::round(value * scale) / scale;
}

/// It depends on the size of the source's pixels alone, and not on where the sheet is.
Vec3 pixel_size(const Lattice& source, const route::Horizontal& from, const route::Horizontal& to) {
  const auto& affine = source.affine;
  const Vec3 size{std::hypot(affine[1], affine[4]), std::hypot(affine[2], affine[5])};
  if (from.geometry == Geometry::projected && to.geometry == Geometry::projected)
    return {to_digits(size.x, 6), to_digits(size.y, 6)};
  if (from.geometry == to.geometry) return from.unit / to.unit * size;
  constexpr double metres_per_degree = 111'200;
  const double side = to_digits(to.geometry == Geometry::projected ? size.y * from.unit * metres_per_degree
                                                                   : size.y / to.unit / metres_per_degree,
                                2);
  return {side, side};
}

}  // namespace

Vec3 Lattice::point_at(double column, double row) const {
  return {affine[0] + column * affine[1] + row * affine[2], affine[3] + column * affine[4] + row * affine[5]};
}

Vec3 Lattice::pixel_of(Vec3 point) const {
  const double x = point.x - affine[0];
  const double y = point.y - affine[3];
  return Vec3{x * affine[5] - y * affine[2], y * affine[1] - x * affine[4]} /
         (affine[1] * affine[5] - affine[2] * affine[4]);
}

Lattice lattice_for(const Lattice& source, const LayerTransform& transform) {
  if (!transform.moves_points()) return source;
  constexpr int steps = 64;
  route::PointBlock mesh;
  for (int i = 0; i <= steps; ++i) {
    for (int j = 0; j <= steps; ++j) {
      const Vec3 point = source.point_at(1.0 * source.columns * i / steps, 1.0 * source.rows * j / steps);
      mesh.x.push_back(point.x);
      mesh.y.push_back(point.y);
      mesh.z.push_back(0);
    }
  }
  if (const auto refused = transform.apply(mesh, false))
    throw DatasetError{"outside_area",
                       tr("a part of it cannot be converted: {cause}", {{"cause", refused->cause}})};
  const Vec3 size = pixel_size(source, transform.source().horizontal, transform.target().horizontal);
  const auto [west, east] = std::ranges::minmax(mesh.x);
  const auto [south, north] = std::ranges::minmax(mesh.y);
  const double left = std::floor(west / size.x);
  const double top = std::ceil(north / size.y);
  const double width = std::ceil(east / size.x) - left;
  const double height = top - std::floor(south / size.y);
  if (!(width >= 1 && height >= 1 && width + height < 1e8))
    throw DataError{tr("its pixels have no usable size")};
  return {{left * size.x, size.x, 0, top * size.y, 0, -size.y},
          static_cast<int>(width),
          static_cast<int>(height)};
}

PixelMap::PixelMap(const Lattice& source, const Lattice& target, const LayerTransform& forward)
    : source_{source},
      target_{target},
      forward_{forward},
      backward_{{forward.target().horizontal}, {forward.source().horizontal}, forward.elsewhere()} {
  // Each way takes its points at a height of 0 on its own ellipsoid, so they differ, by centimetres overseas.
  // The difference is smooth enough to be taken at the corners.
  const std::array<double, 4> corner_xs{0, 1.0 * source.columns, 0, 1.0 * source.columns};
  const std::array<double, 4> corner_ys{0, 0, 1.0 * source.rows, 1.0 * source.rows};
  auto xs = corner_xs;
  auto ys = corner_ys;
  run(false, xs, ys);
  run(true, xs, ys);
  for (std::size_t i = 0; i < misses_.size(); ++i) {
    if (!std::isnan(xs[i])) misses_[i] = {xs[i] - corner_xs[i], ys[i] - corner_ys[i]};
  }
}

void PixelMap::run(bool backwards, std::span<double> xs, std::span<double> ys) const {
  route::PointBlock points{{xs.begin(), xs.end()}, {ys.begin(), ys.end()}, std::vector<double>(xs.size())};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec3 point = (backwards ? target_ : source_).point_at(xs[i], ys[i]);
    points.x[i] = point.x;
    points.y[i] = point.y;
  }
  (backwards ? backward_ : forward_).apply(points, false);
  for (std::size_t i = 0; i < points.size(); ++i) {
    Vec3 pixel = (backwards ? source_ : target_).pixel_of({points.x[i], points.y[i]});
    if (backwards) {
      const auto between = [](Vec3 a, Vec3 b, double share) { return a + share * (b - a); };
      const double across = pixel.x / source_.columns;
      pixel = pixel - between(between(misses_[0], misses_[1], across),
                              between(misses_[2], misses_[3], across), pixel.y / source_.rows);
    }
    xs[i] = pixel.x;
    ys[i] = pixel.y;
  }
}

}  // namespace proj_ign::datasets
