#include "files/wkb.h"

#include <cmath>

#include "files/remark.h"

namespace proj_ign {
namespace {

void walk_wkb(BinaryReader& reader, std::vector<VertexRun>& runs, std::vector<std::size_t>* codes,
              std::size_t depth) {
  enum Type : std::uint32_t {
    point = 1,
    line = 2,
    polygon = 3,
    arcs = 8,
    curve = 13,
    surface = 14,
    triangle = 17
  };
  if (depth > max_depth) refuse_depth();
  const auto order = reader.take<std::uint8_t>();
  if (order > 1) refuse_geometry();
  reader.order = order == 1 ? std::endian::little : std::endian::big;
  const auto code = reader.take<std::uint32_t>();
  const std::uint32_t iso = code & 0x0FFF'FFFFU;
  const bool has_z = (code & 0x8000'0000U) != 0 || iso / 1000 % 2 == 1;
  const bool has_m = (code & 0x4000'0000U) != 0 || iso / 1000 >= 2;
  const std::uint32_t type = iso % 1000;
  const bool has_system = (code & 0x2000'0000U) != 0;
  if ((has_system && codes == nullptr) || iso >= 4000 || type == 0 || type > triangle || type == curve ||
      type == surface)
    refuse_geometry();
  if (has_system) codes->push_back(reader.skip(4));
  if (type == point) {
    const VertexRun run = reader.take_run(1, has_z, has_m);
    if (!std::isnan(run.vertex(reader.bytes.data(), 0).x)) runs.push_back(run);  // or else it is empty
    return;
  }
  const auto count = reader.take<std::uint32_t>();
  if (type == line || type == arcs) {
    runs.push_back(reader.take_run(count, has_z, has_m));
    runs.back().has_arcs = type == arcs;
    return;
  }
  for (std::uint32_t i = 0; i < count; ++i) {
    if (type == polygon || type == triangle) {
      runs.push_back(reader.take_run(reader.take<std::uint32_t>(), has_z, has_m));
    } else {
      walk_wkb(reader, runs, codes, depth + 1);
    }
  }
}

}  // namespace

void refuse_geometry() { refuse_damaged(tr("a geometry cannot be read")); }

VertexRun BinaryReader::take_run(std::size_t count, bool has_z, bool has_m) {
  const std::size_t stride = 16 + (has_z ? 8 : 0) + (has_m ? 8 : 0);
  const std::size_t start = skip(count, stride);
  return {start, count, stride, has_z ? start + 16 : 0, stride, order};
}

void find_wkb_runs(std::string_view bytes, std::size_t offset, std::vector<VertexRun>& runs) {
  BinaryReader reader{bytes, offset};
  walk_wkb(reader, runs, nullptr, 0);
}

void find_ewkb_runs(BinaryReader& reader, std::vector<VertexRun>& runs, std::vector<std::size_t>& codes) {
  walk_wkb(reader, runs, &codes, 0);
}

}  // namespace proj_ign
