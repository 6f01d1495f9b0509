#include "datasets/raster/pixel_map.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "datasets/editing/bounds.h"

namespace proj_ign::datasets {
namespace {

constexpr double metres_per_degree = 111'200;
/// In metres. A mesh misplaces a point where it spans the edge of a cell of IGN's grid: over France, by 0.05
/// mm with a step of 12.8 m, and by 0.35 mm with one of 64 m.
constexpr double widest_step = 50;
constexpr int max_step = 32;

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
  const double side = to_digits(to.geometry == Geometry::projected ? size.y * from.unit * metres_per_degree
                                                                   : size.y / to.unit / metres_per_degree,
                                2);
  return {side, side};
}

void add_point(route::PointBlock& points, Vec3 point) {
  points.x.push_back(point.x);
  points.y.push_back(point.y);
  points.z.push_back(0);
}

/// The last pixel, up to this one, whose distance from the origin of the system is a multiple of `step`.
int node_before(int pixel, double origin, int step) {
  const long long rest = (std::llround(origin) + pixel) % step;
  return pixel - static_cast<int>(rest < 0 ? rest + step : rest);
}

}  // namespace

Image image_of(const Lattice& source, const LayerTransform& transform) {
  if (!transform.moves_points()) return {source};
  const LocalMap local = transform.around(source.middle());
  constexpr int steps = 64;
  route::PointBlock mesh;
  for (int i = 0; i <= steps; ++i) {
    for (int j = 0; j <= steps; ++j)
      add_point(mesh, source.point_at(1.0 * source.columns * i / steps, 1.0 * source.rows * j / steps));
  }
  const auto refused = transform.apply(mesh, false);
  Bounds bounds;
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    if (!std::isnan(mesh.x[i])) bounds.add(mesh.x[i], mesh.y[i]);
  }
  // The route ends somewhere between two of those points.
  const Vec3 cell = (source.point_at(source.columns, source.rows) - source.point_at(0, 0)) / steps;
  const double margin = refused ? std::hypot(cell.x * local.x_scale(), cell.y * local.y_scale()) : 0;
  const Vec3 size = pixel_size(source, transform.source().horizontal, transform.target().horizontal);
  const double left = std::floor((bounds.low.x - margin) / size.x);
  const double top = std::ceil((bounds.high.y + margin) / size.y);
  const double width = std::ceil((bounds.high.x + margin) / size.x) - left;
  const double height = top - std::floor((bounds.low.y - margin) / size.y);
  if (!(width >= 1 && height >= 1 && width + height < 1e8))
    throw DataError{tr("its pixels have no usable size")};
  return {{{left * size.x, size.x, 0, top * size.y, 0, -size.y},
           static_cast<int>(width),
           static_cast<int>(height)},
          refused ? refused->cause : ""};
}

PixelMap::PixelMap(const Lattice& source, const Lattice& target, const LayerTransform& forward)
    : source_{source},
      target_{target},
      forward_{forward},
      backward_{{forward.target().horizontal}, {forward.source().horizontal}, forward.elsewhere()} {
  const double side =
      std::max(std::abs(target.affine[1]), std::abs(target.affine[5])) * forward.metres_per_unit();
  step_ = static_cast<int>(std::clamp(widest_step / side, 1.0, 1.0 * max_step));
}

PixelMap::Mesh PixelMap::mesh_over(const Window& pixels, int step) const {
  const int left = node_before(pixels.column, target_.affine[0] / target_.affine[1], step);
  const int top = node_before(pixels.row, target_.affine[3] / target_.affine[5], step);
  Mesh mesh{
      step,
      {left, top, (pixels.end_column() - 1 - left) / step + 2, (pixels.end_row() - 1 - top) / step + 2}};
  for (int row = 0; row < mesh.nodes.rows; ++row) {
    for (int column = 0; column < mesh.nodes.columns; ++column)
      add_point(mesh.points, target_.point_at(left + column * step + 0.5, top + row * step + 0.5));
  }
  backward_.apply(mesh.points, false);
  return mesh;
}

/// Its points are then pixels of the source.
PixelMap::Mesh PixelMap::origins_of_mesh(const Window& pixels, int step) const {
  Mesh mesh = mesh_over(pixels, step);
  // Each way takes its points at a height of 0 on its own ellipsoid, so the way back misses the point that
  // the way there starts from, by centimetres overseas. That is smooth enough to be measured at few nodes.
  constexpr int spacing = 32;
  const Window& nodes = mesh.nodes;
  const Mesh sparse =
      mesh_over({nodes.column, nodes.row, nodes.columns * step, nodes.rows * step}, spacing * step);
  route::PointBlock again = sparse.points;
  forward_.apply(again, false);
  backward_.apply(again, false);
  std::vector<Vec3> misses(again.size());
  for (std::size_t i = 0; i < misses.size(); ++i)
    misses[i] = {again.x[i] - sparse.points.x[i], again.y[i] - sparse.points.y[i]};
  const auto known = std::ranges::find_if(misses, [](Vec3 miss) { return !std::isnan(miss.x); });
  std::ranges::replace_if(
      misses, [](Vec3 miss) { return std::isnan(miss.x); }, known != misses.end() ? Vec3{*known} : Vec3{});
  const int skipped_columns = (nodes.column - sparse.nodes.column) / step;
  const int skipped_rows = (nodes.row - sparse.nodes.row) / step;
  for (int row = 0, i = 0; row < nodes.rows; ++row) {
    const Vec3* const own =
        &misses[static_cast<std::size_t>((row + skipped_rows) / spacing) * sparse.nodes.columns];
    for (int column = 0; column < nodes.columns; ++column, ++i) {
      const Vec3 pixel = source_.pixel_of(Vec3{mesh.points.x[i], mesh.points.y[i]} -
                                          own[(column + skipped_columns) / spacing]);
      mesh.points.x[i] = pixel.x;
      mesh.points.y[i] = pixel.y;
    }
  }
  return mesh;
}

void PixelMap::find(const Window& pixels, Origins& origins) const {
  origins.columns.resize(pixels.size());
  origins.rows.resize(pixels.size());
  origins.has_gaps = false;
  if (!forward_.moves_points()) {
    origins.bounds = pixels;
    for (int row = pixels.row, i = 0; row < pixels.end_row(); ++row) {
      for (int column = pixels.column; column < pixels.end_column(); ++column, ++i)
        std::tie(origins.columns[i], origins.rows[i]) = std::pair{column + 0.5, row + 0.5};
    }
    return;
  }
  Mesh mesh = origins_of_mesh(pixels, step_);
  origins.has_gaps = std::ranges::any_of(mesh.points.x, [](double x) { return std::isnan(x); });
  if (origins.has_gaps && step_ > 1) mesh = origins_of_mesh(pixels, 1);
  const int step = mesh.step;
  const auto width = static_cast<std::size_t>(mesh.nodes.columns);
  const auto fill = [&](const std::vector<double>& nodes, double* values) {
    for (int row = pixels.row - mesh.nodes.row; row < pixels.end_row() - mesh.nodes.row; ++row) {
      const double* const above = &nodes[static_cast<std::size_t>(row / step) * width];
      if (step == 1) {
        values = std::copy_n(above, pixels.columns, values);
        continue;
      }
      const double down = 1.0 * (row % step) / step;
      const auto on_row = [&](std::size_t node) {
        return above[node] + down * (above[node + width] - above[node]);
      };
      int first = pixels.column - mesh.nodes.column;
      for (std::size_t node = 0; node + 1 < width; ++node, first = 0) {
        const int last =
            std::min(step, pixels.end_column() - mesh.nodes.column - static_cast<int>(node) * step);
        const double start = on_row(node);
        const double slope = (on_row(node + 1) - start) / step;
        for (int i = first; i < last; ++i) *values++ = start + i * slope;
      }
    }
  };
  fill(mesh.points.x, origins.columns.data());
  fill(mesh.points.y, origins.rows.data());
  Bounds bounds;
  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    if (!std::isnan(mesh.points.x[i])) bounds.add(mesh.points.x[i], mesh.points.y[i]);
  }
  const auto whole = [](double value) { return static_cast<int>(std::floor(std::clamp(value, -5e8, 5e8))); };
  origins.bounds = bounds.is_empty() ? Window{}
                                     : Window{whole(bounds.low.x), whole(bounds.low.y),
                                              whole(bounds.high.x) - whole(bounds.low.x) + 1,
                                              whole(bounds.high.y) - whole(bounds.low.y) + 1};
}

}  // namespace proj_ign::datasets
