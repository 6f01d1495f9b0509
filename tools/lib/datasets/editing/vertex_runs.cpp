#include "datasets/editing/vertex_runs.h"

#include <tuple>
#include <utility>

namespace proj_ign::datasets {

Bounds bounds_of(const char* bytes, std::span<const VertexRun> runs) {
  Bounds bounds;
  for (const VertexRun& run : runs) {
    for (std::size_t i = 0; i < run.count; ++i) {
      const Vec3 vertex = run.vertex(bytes, i);
      bounds.add(vertex.x, vertex.y, run.z_offset != 0 ? vertex.z : NAN);
    }
    for (std::size_t i = 2; run.has_arcs && i < run.count; i += 2)
      bounds.add_arc(run.vertex(bytes, i - 2), run.vertex(bytes, i - 1), run.vertex(bytes, i));
  }
  return bounds;
}

void add_to(Survey& survey, const char* bytes, std::span<const VertexRun> runs) {
  for (const VertexRun& run : runs) {
    for (std::size_t i = 0; i < run.count; ++i) {
      const Vec3 vertex = run.vertex(bytes, i);
      if (std::isfinite(vertex.x + vertex.y)) survey.add_vertex(vertex, run.z_offset != 0);
    }
  }
}

std::span<const VertexRun> GeometryBatch::runs_of(std::size_t geometry) const {
  const std::size_t first = geometry == 0 ? 0 : ends_[geometry - 1];
  return std::span{runs}.subspan(first, ends_[geometry] - first);
}

std::optional<LayerTransform::Refused> GeometryBatch::transform(const LayerTransform& transform) {
  const auto kind_of = [](const VertexRun& run) -> std::size_t { return run.z_offset != 0 ? 1 : 0; };
  std::array<std::size_t, 2> next{};
  for (const VertexRun& run : runs) next[kind_of(run)] += run.count;
  for (std::size_t kind = 0; kind < blocks_.size(); ++kind) {
    for (auto* axis : {&blocks_[kind].x, &blocks_[kind].y, &blocks_[kind].z}) axis->resize(next[kind]);
  }
  next = {};
  for (const VertexRun& run : runs) {
    route::PointBlock& block = blocks_[kind_of(run)];
    for (std::size_t i = 0, at = std::exchange(next[kind_of(run)], next[kind_of(run)] + run.count);
         i < run.count; ++i) {
      const Vec3 vertex = run.vertex(bytes.data(), i);
      std::tie(block.x[at + i], block.y[at + i], block.z[at + i]) = std::tie(vertex.x, vertex.y, vertex.z);
    }
  }
  for (std::size_t kind = 0; kind < blocks_.size(); ++kind) {
    auto refused = blocks_[kind].size() > 0 ? transform.apply(blocks_[kind], kind == 1) : std::nullopt;
    for (std::size_t geometry = 0, passed = 0; refused && geometry < size(); ++geometry) {
      for (const VertexRun& run : runs_of(geometry)) passed += kind_of(run) == kind ? run.count : 0;
      if (passed > refused->index) return {{geometry, refused->cause}};
    }
  }
  next = {};
  for (const VertexRun& run : runs) {
    const route::PointBlock& block = blocks_[kind_of(run)];
    const bool has_new_heights = run.z_offset != 0 && transform.converts_heights();
    for (std::size_t i = 0, at = std::exchange(next[kind_of(run)], next[kind_of(run)] + run.count);
         i < run.count; ++i) {
      store(&bytes[run.offset + i * run.stride], block.x[at + i], run.order);
      store(&bytes[run.offset + i * run.stride + 8], block.y[at + i], run.order);
      if (has_new_heights) store(&bytes[run.z_offset + i * run.z_stride], block.z[at + i], run.order);
    }
  }
  return std::nullopt;
}

void GeometryBatch::clear() {
  bytes.clear();
  runs.clear();
  ends_.clear();
}

}  // namespace proj_ign::datasets
