#include "grid/grid_file.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/text.h"
#include "grid/bytes.h"

namespace proj_ign {
namespace {

/// In steps. RAC23 is off by 1e-4: its western limit is written 8.38333.
constexpr double header_rounding = 0.01;

std::optional<Location> locate_in(const Subgrid& subgrid, double longitude, double latitude) {
  const Lattice& lattice = subgrid.grid.lattice;
  for (const double turn : {0.0, 360.0, -360.0}) {
    const Position position = lattice.position_of(longitude + turn, latitude);
    if (lattice.contains(position)) return Location{&subgrid, lattice.clamp(position)};
  }
  return std::nullopt;
}

void validate_step(std::string_view axis, double step, const Place& place, Findings& findings) {
  if (!(step >= 1e-9 && step <= 360)) {
    findings.fatal(place, cat("impossible ", axis, " step"), shortest(step), "a positive number of degrees");
  }
}

std::size_t count_nodes(std::string_view axis, double low, double high, double step, const Place& place,
                        Findings& findings) {
  validate_step(axis, step, place, findings);
  const double steps = (high - low) / step;
  const std::string range = cat(rounded(low, 9), " to ", rounded(high, 9));
  if (!(steps > 0.5)) {
    findings.fatal(place, cat(axis, " limits out of order"), range, "the lower first, a step or more apart");
  }
  if (steps > max_grid_nodes) {
    findings.fatal(place, "grid past the size limit", cat(rounded(steps, 0), " steps of ", axis),
                   cat("at most ", max_grid_nodes, " nodes"));
  }
  if (std::abs(steps - std::round(steps)) > header_rounding) {
    findings.error(place, cat(axis, " limits do not fit the step"),
                   cat(rounded(steps, 3), " steps of ", rounded(step, 9), " from ", range), "a whole number");
  }
  return static_cast<std::size_t>(std::lround(steps)) + 1;
}

}  // namespace

std::optional<Ellipsoid> Datum::ellipsoid() const {
  if (!(semi_minor > 6.3e6 && semi_minor <= semi_major && semi_major < 6.4e6)) return std::nullopt;
  return Ellipsoid::from_axes(semi_major, semi_minor);
}

std::optional<Location> GridFile::locate(double longitude, double latitude) const {
  std::optional<Location> found;
  for (const Subgrid& subgrid : subgrids) {
    if (!subgrid.parent) found = locate_in(subgrid, longitude, latitude);
    if (found) break;
  }
  if (!found) return std::nullopt;
  Location deepest = *found;
  for (std::size_t next = 0; next < deepest.subgrid->children.size();) {
    if (const auto inside = locate_in(subgrids[deepest.subgrid->children[next++]], longitude, latitude)) {
      deepest = *inside;
      next = 0;
    }
  }
  return deepest;
}

void GridFile::add(Subgrid subgrid) {
  subgrid.children.clear();
  if (subgrid.parent) subgrids[*subgrid.parent].children.push_back(subgrids.size());
  subgrids.push_back(std::move(subgrid));
}

Lattice lattice_from(const Extent& extent, const Place& place, Findings& findings) {
  const Lattice lattice{
      extent.west,
      extent.south,
      extent.longitude_step,
      extent.latitude_step,
      count_nodes("longitude", extent.west, extent.east, extent.longitude_step, place, findings),
      count_nodes("latitude", extent.south, extent.north, extent.latitude_step, place, findings)};
  validate(lattice, place, findings);
  return lattice;
}

void validate(const Lattice& lattice, const Place& place, Findings& findings) {
  validate_step("longitude", lattice.longitude_step, place, findings);
  validate_step("latitude", lattice.latitude_step, place, findings);
  const std::string size = cat(lattice.columns, " x ", lattice.rows, " nodes");
  if (lattice.columns < 2 || lattice.rows < 2) findings.fatal(place, "grid too small", size, "2 x 2 or more");
  if (lattice.columns > max_grid_nodes / lattice.rows) {
    findings.fatal(place, "grid past the size limit", size, cat("at most ", max_grid_nodes));
  }
  // World grids overlap themselves, and overhang the poles, by a node.
  if (!(lattice.west >= -361 && lattice.east() <= 361 && lattice.south >= -91 && lattice.north() <= 91)) {
    findings.fatal(
        place, "limits off the globe",
        cat(place_name(lattice.west, lattice.south), " to ", place_name(lattice.east(), lattice.north())),
        "longitudes and latitudes");
  }
}

bool is_plausible(double value) { return std::abs(value) < 1e6; }

bool encloses(const Lattice& outer, const Lattice& inner) {
  const double across = header_rounding * inner.longitude_step;
  const double up = header_rounding * inner.latitude_step;
  return inner.west >= outer.west - across && inner.east() <= outer.east() + across &&
         inner.south >= outer.south - up && inner.north() <= outer.north() + up;
}

std::string node_name(const Lattice& lattice, std::size_t node) {
  const std::size_t row = node / lattice.columns;
  return place_name(lattice.longitude_of(static_cast<double>(node % lattice.columns)),
                    lattice.latitude_of(static_cast<double>(row)));
}

std::optional<double> precision_bound(int code) {
  constexpr std::array bounds{0.0, 0.05, 0.10, 0.20, 0.50, 2.0, 5.0, 0.02, 0.01, 0.0, 1.0, 0.05};
  const auto index = static_cast<std::size_t>(code);
  if (index >= bounds.size() || bounds[index] == 0) return std::nullopt;
  return bounds[index];
}

std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return hash;
}

std::string fingerprint(const Grid& grid) {
  ByteWriter figures{std::endian::little};
  for (const double value : grid.values) {
    figures.put<std::int64_t>(is_plausible(value) ? std::llround(value * 1e5) : INT64_MIN);
  }
  std::uint64_t hash = checksum(figures.bytes);
  std::string digits(16, '0');
  for (std::size_t i = digits.size(); i-- > 0; hash >>= 4U) digits[i] = "0123456789abcdef"[hash & 15U];
  return digits;
}

void recover_decimals(std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::fmax(largest, std::abs(value));
  // Once the last decimal is finer than float32, several figures share one float and any value would pass.
  const double spacing = largest * std::numeric_limits<float>::epsilon();
  for (const double scale : {1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6}) {
    if (scale * spacing >= 1) return;
    const auto figure = [scale](double value) { return std::round(value * scale) / scale; };
    if (std::ranges::all_of(values, [&](double value) {
          return std::isnan(value) || static_cast<double>(static_cast<float>(figure(value))) == value;
        })) {
      std::ranges::transform(values, values.begin(), figure);
      return;
    }
  }
}

}  // namespace proj_ign
