// NOAA's GTX, big-endian: south, west, latitude step and longitude step as doubles, rows and columns as
// int32, then float32 values in a Grid's own order.
#include <cmath>
#include <limits>

#include "base/text.h"
#include "grid/bytes.h"
#include "grid/figures.h"
#include "grid/formats.h"

namespace proj_ign {
namespace {

constexpr std::size_t header_size = 40;
constexpr auto gtx_order = std::endian::big;
constexpr float nodata_mark = -88.8888F;

Lattice header_of(std::string_view bytes) {
  return {.west = number_at<double>(bytes, 8, gtx_order),
          .south = number_at<double>(bytes, 0, gtx_order),
          .longitude_step = number_at<double>(bytes, 24, gtx_order),
          .latitude_step = number_at<double>(bytes, 16, gtx_order),
          .columns = number_at<std::uint32_t>(bytes, 36, gtx_order),
          .rows = number_at<std::uint32_t>(bytes, 32, gtx_order)};
}

}  // namespace

bool is_gtx(std::string_view bytes) {
  if (bytes.size() < header_size) return false;
  // There is no signature, but no text reads as angles followed by counts that start with a zero byte.
  const Lattice lattice = header_of(bytes);
  const auto is_angle = [](double value) {
    return value == 0 || (std::abs(value) > 1e-20 && std::abs(value) <= 361);
  };
  return is_angle(lattice.south) && is_angle(lattice.west) && is_angle(lattice.latitude_step) &&
         is_angle(lattice.longitude_step) && lattice.latitude_step + lattice.longitude_step != 0 &&
         lattice.rows < 1U << 24U && lattice.columns < 1U << 24U;
}

GridFile read_gtx(std::string_view bytes, Findings& findings) {
  const Place header{0, tr("header")};
  if (bytes.size() < header_size)
    findings.fatal(header, tr("truncated"), tr("{number} bytes", {{"number", bytes.size()}}), "40");
  Grid grid{GridKind::vertical, "", header_of(bytes)};
  if (grid.lattice.west >= 180) grid.lattice.west -= 360;
  validate(grid.lattice, header, findings);
  const std::size_t nodes = grid.lattice.nodes();
  if (bytes.size() != header_size + 4 * nodes) {
    findings.fatal(header, tr("the count of nodes disagrees with the file's size"),
                   tr("{number} bytes", {{"number", bytes.size()}}), cat(header_size + 4 * nodes));
  }
  grid.values.resize(nodes);
  for (std::size_t node = 0; node < nodes; ++node) {
    const auto value = number_at<float>(bytes, header_size + 4 * node, gtx_order);
    if (!std::isfinite(value)) {
      findings.error({0, tr("node at {place}", {{"place", node_name(grid.lattice, node)}})}, tr("bad value"),
                     shortest(value), tr("a finite number"));
    }
    const bool has_data = value != nodata_mark && std::abs(value) <= max_gtx_value;
    grid.values[node] = has_data ? value : std::numeric_limits<double>::quiet_NaN();
  }
  recover_decimals(grid.values);
  GridFile file{GridFormat::gtx, true};
  file.add({std::move(grid)});
  return file;
}

std::string write_gtx(const Grid& grid) {
  const Lattice& lattice = grid.lattice;
  ByteWriter out{gtx_order};
  for (const double angle : {lattice.south, lattice.west, lattice.latitude_step, lattice.longitude_step}) {
    out.put(angle);
  }
  out.put(static_cast<std::uint32_t>(lattice.rows));
  out.put(static_cast<std::uint32_t>(lattice.columns));
  for (const double value : grid.values) {
    const auto narrow = static_cast<float>(value);
    // A true -88.8888 m moves by 8 µm, so as not to read as a hole.
    out.put(std::isnan(value) ? nodata_mark : narrow == nodata_mark ? std::nextafter(narrow, 0.0F) : narrow);
  }
  return std::move(out.bytes);
}

}  // namespace proj_ign
