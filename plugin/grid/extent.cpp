#include "grid/extent.h"

#include <cmath>

#include "base/text.h"

namespace proj_ign {
namespace {

/// In steps. RAC23 is off by 1e-4: its western limit is written 8.38333.
constexpr double header_rounding = 0.01;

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
    findings.fatal(place, "limits off the globe", extent_name(lattice), "longitudes and latitudes");
  }
}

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

std::string extent_name(const Lattice& lattice) {
  return cat(place_name(lattice.west, lattice.south), " to ", place_name(lattice.east(), lattice.north()));
}

}  // namespace proj_ign
