// Well-known binary, as in ISO 13249-3, with the older flags for Z and M too.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "files/binary.h"
#include "geodesy/coordinates.h"

namespace proj_ign {

/// Vertices that are evenly spaced in some bytes. X and Y are two doubles in a row.
struct VertexRun {
  std::size_t offset = 0;
  std::size_t count = 0;
  std::size_t stride = 16;
  /// 0 without heights.
  std::size_t z_offset = 0;
  std::size_t z_stride = 0;
  std::endian order = std::endian::little;
  /// Each three vertices, end to end, are an arc.
  bool has_arcs = false;

  Vec3 vertex(const char* bytes, std::size_t i) const {
    const char* at = bytes + offset + i * stride;
    return {load<double>(at, order), load<double>(at + 8, order),
            z_offset == 0 ? 0 : load<double>(bytes + z_offset + i * z_stride, order)};
  }
};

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

/// The same, and PostGIS's own form too, which holds the code of its system. Adds the place of each such
/// code.
void find_ewkb_runs(BinaryReader& reader, std::vector<VertexRun>& runs, std::vector<std::size_t>& codes);

}  // namespace proj_ign
