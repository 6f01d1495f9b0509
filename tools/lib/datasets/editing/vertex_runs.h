// The vertices of binary geometries, changed where they lie.
#pragma once

#include <array>
#include <bit>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "datasets/editing/bounds.h"
#include "datasets/editing/files.h"
#include "datasets/editing/survey.h"
#include "datasets/layer_transform.h"
#include "files/wkb.h"

namespace proj_ign::datasets {

Bounds bounds_of(const char* bytes, std::span<const VertexRun> runs);
void add_to(Survey& survey, const char* bytes, std::span<const VertexRun> runs);

/// Many geometries, which are transformed together because a route is quick on long blocks.
class GeometryBatch {
 public:
  bool is_full() const { return bytes.size() >= 200'000 || ends_.size() >= 2048; }
  std::size_t size() const { return ends_.size(); }
  /// Follows the runs of one geometry.
  void end_geometry() { ends_.push_back(runs.size()); }
  std::span<const VertexRun> runs_of(std::size_t geometry) const;
  Bounds bounds_of(std::size_t geometry) const {
    return datasets::bounds_of(bytes.data(), runs_of(geometry));
  }

  /// If a vertex is refused, the result has the index of the first such geometry, and no byte has changed.
  std::optional<LayerTransform::Refused> transform(const LayerTransform& transform);
  void clear();

  std::string bytes;
  std::vector<VertexRun> runs;

 private:
  std::vector<std::size_t> ends_;
  /// Without heights, and with.
  std::array<route::PointBlock, 2> blocks_;
};

}  // namespace proj_ign::datasets
