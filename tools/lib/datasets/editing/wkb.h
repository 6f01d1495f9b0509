// Well-known binary, as in ISO 13249-3, with the older flags for Z and M too.
#pragma once

#include <string_view>
#include <vector>

#include "datasets/editing/vertex_runs.h"

namespace proj_ign::datasets {

[[noreturn]] void refuse_geometry();

/// Reads numbers in turn, and refuses to go past the end.
struct BinaryReader {
  std::string_view bytes;
  std::size_t offset = 0;
  std::endian order = std::endian::little;

  /// Gives where they start.
  std::size_t skip(std::size_t count, std::size_t size = 1) {
    if (offset > bytes.size() || count > (bytes.size() - offset) / size) refuse_geometry();
    offset += count * size;
    return offset - count * size;
  }
  template <class Value>
  Value take() {
    return load<Value>(bytes.data() + skip(sizeof(Value)), order);
  }
  /// Of vertices that each have their X, their Y, and maybe a Z and an M.
  VertexRun take_run(std::size_t count, bool has_z, bool has_m);
};

/// Adds the runs of the geometry that starts at `offset` and ends within `bytes`. Throws DatasetError.
void find_wkb_runs(std::string_view bytes, std::size_t offset, std::vector<VertexRun>& runs);

}  // namespace proj_ign::datasets
