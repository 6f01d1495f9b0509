#include "grid/extent.h"

#include <cmath>

#include "base/text.h"

namespace proj_ign {
namespace {

/// In steps. RAC23 is off by 1e-4: its western limit is written 8.38333.
constexpr double header_rounding = 0.01;

void validate_step(std::string_view axis, double step, const Place& place, Findings& findings) {
  if (!(step >= 1e-9 && step <= 360)) {
    findings.fatal(place, tr("impossible {axis} step", {{"axis", axis}}), shortest(step),
                   tr("a positive number of degrees"));
  }
}

std::size_t count_nodes(std::string_view axis, double low, double high, double step, const Place& place,
                        Findings& findings) {
  validate_step(axis, step, place, findings);
  const double steps = (high - low) / step;
  const std::string range = tr("{low} to {high}", {{"low", rounded(low, 9)}, {"high", rounded(high, 9)}});
  if (!(steps > 0.5)) {
    findings.fatal(place, tr("{axis} limits out of order", {{"axis", axis}}), range,
                   tr("the lower first, a step or more apart"));
  }
  if (steps > max_grid_nodes) {
    findings.fatal(place, tr("grid past the size limit"),
                   tr("{steps} steps of {axis}", {{"steps", rounded(steps, 0)}, {"axis", axis}}),
                   tr("at most {limit} nodes", {{"limit", max_grid_nodes}}));
  }
  if (std::abs(steps - std::round(steps)) > header_rounding) {
    findings.error(place, tr("{axis} limits do not fit the step", {{"axis", axis}}),
                   tr("{steps} steps of {step} from {range}",
                      {{"steps", rounded(steps, 3)}, {"step", rounded(step, 9)}, {"range", range}}),
                   tr("a whole number"));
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
      count_nodes(tr("longitude"), extent.west, extent.east, extent.longitude_step, place, findings),
      count_nodes(tr("latitude"), extent.south, extent.north, extent.latitude_step, place, findings)};
  validate(lattice, place, findings);
  return lattice;
}

void validate(const Lattice& lattice, const Place& place, Findings& findings) {
  validate_step(tr("longitude"), lattice.longitude_step, place, findings);
  validate_step(tr("latitude"), lattice.latitude_step, place, findings);
  const std::string size =
      tr("{columns} x {rows} nodes", {{"columns", lattice.columns}, {"rows", lattice.rows}});
  if (lattice.columns < 2 || lattice.rows < 2)
    findings.fatal(place, tr("grid too small"), size, tr("2 x 2 or more"));
  if (lattice.columns > max_grid_nodes / lattice.rows) {
    findings.fatal(place, tr("grid past the size limit"), size,
                   tr("at most {limit}", {{"limit", max_grid_nodes}}));
  }
  // World grids overlap themselves, and overhang the poles, by a node.
  if (!(lattice.west >= -361 && lattice.east() <= 361 && lattice.south >= -91 && lattice.north() <= 91)) {
    findings.fatal(place, tr("limits off the globe"), extent_name(lattice), tr("longitudes and latitudes"));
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
  return tr("{south_west} to {north_east}", {{"south_west", place_name(lattice.west, lattice.south)},
                                             {"north_east", place_name(lattice.east(), lattice.north())}});
}

}  // namespace proj_ign
