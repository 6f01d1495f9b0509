#include "datasets/database/geometry_blob.h"

#include <array>

#include "datasets/editing/vertex_runs.h"

namespace proj_ign::datasets::database {
namespace {

struct Header {
  enum class Kind : std::uint8_t { wkb, geopackage, spatialite, tiny_point } kind = Kind::wkb;
  std::endian order = std::endian::little;
  std::size_t srid_at = 0;
  /// Where the west, south, east and north are, then the least and greatest heights. 0 if they are not.
  std::array<std::size_t, 6> sides_at{};
  std::size_t size = 0;
};

Header header_of(std::string_view blob) {
  using enum Header::Kind;
  const auto order_of = [](unsigned flags) {
    return (flags & 1U) != 0 ? std::endian::little : std::endian::big;
  };
  if (blob.size() >= 8 && blob.starts_with("GP")) {
    const unsigned flags = load<std::uint8_t>(&blob[3]);
    const unsigned envelope = flags >> 1U & 7U;
    const std::size_t size = 8 + 8 * std::array<std::size_t, 8>{0, 4, 6, 6, 8}[envelope];
    // The flag 32 is for a geometry of a type that is not in the standard.
    if (envelope > 4 || (flags & 32U) != 0 || size > blob.size()) return {};
    Header header{geopackage, order_of(flags), 4, {}, size};
    if (envelope > 0) header.sides_at = {8, 24, 16, 32};
    if (envelope == 2 || envelope == 4) header.sides_at = {8, 24, 16, 32, 40, 48};
    return header;
  }
  if (blob.size() < 24 || blob[0] != 0 || blob.back() != '\xFE') return {};
  const unsigned flags = load<std::uint8_t>(&blob[1]);
  if (flags == 0x80 || flags == 0x81) return {tiny_point, order_of(flags), 2, {}, 6};
  if (flags <= 1 && blob.size() > 43 && blob[38] == '\x7C')
    return {spatialite, order_of(flags), 2, {6, 14, 22, 30}, 39};
  return {};
}

/// Copies SpatiaLite's geometry a part at a time, since a compressed part grows.
class SpatialiteCopy {
 public:
  SpatialiteCopy(BinaryReader reader, std::string& bytes, std::vector<VertexRun>& runs)
      : reader_{reader}, bytes_{bytes}, runs_{runs} {}

  void copy_whole(bool is_tiny_point) {
    if (is_tiny_point) {
      const auto type = reader_.take<std::uint8_t>();
      if (type < 1 || type > 4) refuse_geometry();
      copy_vertices(1, type % 2 == 0, type > 2);
    } else {
      copy_geometry(true);
    }
    reader_.skip(1);
    catch_up();
  }

 private:
  void catch_up() {
    bytes_ += reader_.bytes.substr(copied_, reader_.offset - copied_);
    copied_ = reader_.offset;
  }

  void copy_vertices(std::size_t count, bool has_z, bool has_m) {
    catch_up();
    VertexRun run = reader_.take_run(count, has_z, has_m);
    run.offset = bytes_.size();
    if (has_z) run.z_offset = run.offset + 16;
    runs_.push_back(run);
  }

  /// Between the first vertex and the last, each is three floats or fewer away from the one before.
  void expand_vertices(std::size_t count, bool has_z, bool has_m) {
    catch_up();
    const std::size_t axes = has_z ? 3 : 2;
    const std::size_t stride = 8 * (axes + (has_m ? 1 : 0));
    runs_.push_back({bytes_.size(), count, stride, has_z ? bytes_.size() + 16 : 0, stride, reader_.order});
    std::array<double, 4> vertex{};
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t axis = 0; axis < stride / 8; ++axis) {
        const bool is_whole = i == 0 || i + 1 == count || axis == axes;
        vertex[axis] = is_whole ? reader_.take<double>() : vertex[axis] + reader_.take<float>();
        store(&*bytes_.insert(bytes_.end(), 8, '\0'), vertex[axis], reader_.order);
      }
    }
    copied_ = reader_.offset;
  }

  void copy_geometry(bool is_outermost) {
    constexpr std::uint32_t compression = 1'000'000;
    const auto code = reader_.take<std::uint32_t>();
    const std::uint32_t plain = code % compression;
    const std::uint32_t type = plain % 1000;
    if (code >= 2 * compression || plain >= 4000 || type < 1 || type > (is_outermost ? 7 : 3))
      refuse_geometry();
    catch_up();
    store(&bytes_[bytes_.size() - 4], plain, reader_.order);
    const bool has_z = plain / 1000 % 2 == 1;
    const bool has_m = plain >= 2000;
    if (type == 1) return copy_vertices(1, has_z, has_m);
    for (std::uint32_t parts = type == 2 ? 1 : reader_.take<std::uint32_t>(); parts > 0; --parts) {
      if (type > 3) {
        reader_.skip(1);
        copy_geometry(false);
      } else if (code == plain) {
        copy_vertices(reader_.take<std::uint32_t>(), has_z, has_m);
      } else {
        expand_vertices(reader_.take<std::uint32_t>(), has_z, has_m);
      }
    }
  }

  BinaryReader reader_;
  std::string& bytes_;
  std::vector<VertexRun>& runs_;
  std::size_t copied_ = 0;
};

}  // namespace

bool is_geometry(std::string_view blob) {
  try {
    return srid_in(blob) || !bounds_of_geometry(blob).is_empty();
  } catch (const DatasetError&) {
    return false;
  }
}

std::optional<std::int32_t> srid_in(std::string_view blob) {
  const Header header = header_of(blob);
  if (header.kind == Header::Kind::wkb) return std::nullopt;
  return load<std::int32_t>(&blob[header.srid_at], header.order);
}

void append_geometry(std::string_view blob, std::string& bytes, std::vector<VertexRun>& runs) {
  using enum Header::Kind;
  const Header header = header_of(blob);
  if (header.kind == spatialite || header.kind == tiny_point)
    return SpatialiteCopy{{blob, header.size, header.order}, bytes, runs}.copy_whole(header.kind ==
                                                                                     tiny_point);
  const std::size_t start = bytes.size();
  bytes += blob;
  find_wkb_runs(bytes, start + header.size, runs);
}

void set_header(std::span<char> blob, std::int32_t srid, const Bounds& bounds, bool has_new_heights) {
  const Header header = header_of({blob.data(), blob.size()});
  if (header.kind == Header::Kind::wkb) return;
  store(&blob[header.srid_at], srid, header.order);
  const std::array sides{bounds.low.x,  bounds.low.y, bounds.high.x,
                         bounds.high.y, bounds.low.z, bounds.high.z};
  const std::size_t count = bounds.is_empty() ? 0 : has_new_heights && bounds.has_heights() ? 6 : 4;
  for (std::size_t i = 0; i < count && header.sides_at[i] != 0; ++i)
    store(&blob[header.sides_at[i]], sides[i], header.order);
}

Bounds bounds_of_geometry(std::string_view blob) {
  if (const Header header = header_of(blob); header.sides_at[0] != 0) {
    const auto side = [&](std::size_t i) { return load<double>(&blob[header.sides_at[i]], header.order); };
    Bounds bounds;
    bounds.add(side(0), side(1));
    bounds.add(side(2), side(3));
    // The header of an empty geometry may have zeros.
    if (bounds.box() != Box{}) return bounds;
  }
  std::string bytes;
  std::vector<VertexRun> runs;
  append_geometry(blob, bytes, runs);
  return bounds_of(bytes.data(), runs);
}

}  // namespace proj_ign::datasets::database
