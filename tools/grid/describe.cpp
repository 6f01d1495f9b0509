#include "grid/describe.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.h"
#include "grid/figures.h"
#include "grid/names.h"
#include "grid/offsets.h"

namespace proj_ign {
namespace {

std::string_view format_name(GridFormat format) {
  switch (format) {
    case GridFormat::gr3d:
      return "GR3D text";
    case GridFormat::tac:
      return "TAC or MNT text";
    case GridFormat::three_line:
      return "text with a three-line header";
    case GridFormat::ntv2:
      return "NTv2";
    case GridFormat::ntv2_ascii:
      return "NTv2 ASCII";
    case GridFormat::gtx:
      return "GTX";
    case GridFormat::tiff:
      return "Geodetic TIFF";
    case GridFormat::native:
      break;
  }
  return "igngrid";
}

std::string band_key(GridKind kind, std::size_t band) {
  std::string key = lower(band_name(kind, band));
  std::ranges::replace(key, ' ', '_');
  return key;
}

std::string_view unit_of(GridKind kind) {
  return kind == GridKind::horizontal_offset ? "arc-second" : "metre";
}

Report datum_report(const Datum& datum) {
  Report report;
  report.text("name", datum.name);
  report.text("crs", datum.crs);
  if (datum.ellipsoid()) {
    report.number("semi_major_axis", datum.semi_major, "m");
    report.number("semi_minor_axis", datum.semi_minor, "m");
  }
  return report;
}

void add_ranges(const Grid& grid, Report& report) {
  for (std::size_t band = 0; band < grid.bands(); ++band) {
    double least = std::nan("");
    double greatest = least;
    for (std::size_t i = band; i < grid.values.size(); i += grid.bands()) {
      least = std::fmin(least, grid.values[i]);
      greatest = std::fmax(greatest, grid.values[i]);
    }
    Report range;
    range.number("minimum", least);
    range.number("maximum", greatest);
    report.section(band_key(grid.kind, band), range);
  }
  std::size_t holes = 0;
  for (std::size_t i = 0; i < grid.values.size(); i += grid.bands())
    holes += std::isnan(grid.values[i]) ? 1 : 0;
  report.count("nodes_without_data", holes);
}

Report precision_report(GridKind kind, int code) {
  Report report;
  report.number("code", code);
  report.text("class", precision_class(kind, code).name);
  return report;
}

void add_precision_codes(const Grid& grid, Report& report) {
  std::array<std::size_t, 256> counts{};
  for (const std::uint8_t code : grid.precision_codes) ++counts[code];
  std::vector<Report> classes;
  for (std::size_t code = 0; code < counts.size(); ++code) {
    if (counts[code] == 0) continue;
    classes.push_back(precision_report(grid.kind, static_cast<int>(code)));
    classes.back().count("nodes", counts[code]);
  }
  report.list("precision", classes);
}

Report grid_report(const GridFile& file, const Subgrid& subgrid) {
  const Grid& grid = subgrid.grid;
  const Lattice& lattice = grid.lattice;
  Report report;
  report.text("name", subgrid.name);
  if (subgrid.parent) report.text("parent", file.subgrids[*subgrid.parent].name);
  report.text("created", subgrid.created);
  report.text("updated", subgrid.updated);
  report.number("west", lattice.west);
  report.number("south", lattice.south);
  report.number("east", lattice.east());
  report.number("north", lattice.north());
  report.number("longitude_step", lattice.longitude_step);
  report.number("latitude_step", lattice.latitude_step);
  report.count("columns", lattice.columns);
  report.count("rows", lattice.rows);
  add_ranges(grid, report);
  add_precision_codes(grid, report);
  report.text("fingerprint", fingerprint(grid));
  return report;
}

/// Bilinear, as NT 111 has it; NaN where a node gives none. The second counts in a horizontal grid only.
std::array<double, 2> accuracies_at(const Location& at) {
  const Subgrid& subgrid = *at.subgrid;
  const double none = std::nan("");
  if (subgrid.accuracies.empty()) return {none, none};
  const bool two = subgrid.accuracy_bands() == 2;
  Grid accuracies{two ? GridKind::horizontal_offset : GridKind::vertical, "", subgrid.grid.lattice,
                  subgrid.accuracies};
  // NTv2 files have 0 or -1 for "unknown".
  std::ranges::replace_if(
      accuracies.values, [](double value) { return value <= 0; }, none);
  const GridValues values = accuracies.interpolate(at.position).value_or(GridValues{none, none, none});
  return {values[0], values[1]};
}

/// The outputs of intpol_gsb (IGN, NT 111, section 3), in degrees east and north.
Report nt111_report(const GridFile& file, double longitude, double latitude, const GridValues& shifts,
                    std::array<double, 2> accuracies) {
  if (file.accuracy_unit == AccuracyUnit::metre) {
    const Offset second = metres_per_second(grs80, latitude);
    accuracies = {accuracies[0] / second.longitude, accuracies[1] / second.latitude};
  }
  Report report;
  report.number("dlon", shifts[0] / 3600, "degree");
  report.number("dlat", shifts[1] / 3600, "degree");
  if (file.accuracy_unit != AccuracyUnit::unknown) {
    report.number("siglon", accuracies[0] / 3600, "degree");
    report.number("siglat", accuracies[1] / 3600, "degree");
  }
  report.number("longitude", longitude + shifts[0] / 3600);
  report.number("latitude", latitude + shifts[1] / 3600);
  return report;
}

}  // namespace

void describe_file(const GridFile& file, Report& report) {
  const std::size_t window = file.first().spline_window;
  report.text("format", format_name(file.format));
  if (file.format == GridFormat::ntv2)
    report.text("byte_order", file.big_endian ? "big-endian" : "little-endian");
  report.text("version", file.version);
  report.text("title", file.first().title);
  report.text("area_of_use", file.area_of_use);
  report.text("copyright", file.copyright);
  report.text("kind", kind_name(file.kind()));
  report.text("unit", unit_of(file.kind()));
  if (!file.subgrids[0].accuracies.empty()) report.text("accuracy_unit", unit_name(file.accuracy_unit));
  report.text("interpolation", window == 0 ? "bilinear" : cat("spline on ", window, " x ", window, " nodes"));
  report.section("source", datum_report(file.source));
  report.section("target", datum_report(file.target));
  report.text("nodes_in", file.index_crs);
  report.count("nodes", file.nodes());
  std::vector<Report> grids;
  grids.reserve(file.subgrids.size());
  for (const Subgrid& subgrid : file.subgrids) grids.push_back(grid_report(file, subgrid));
  report.list("grids", grids);
}

void describe_point(const GridFile& file, const std::string& path, double longitude, double latitude,
                    Report& report) {
  const std::string place = place_name(longitude, latitude);
  const auto at = file.locate(longitude, latitude);
  if (!at) {
    throw DataError{path, cat(place, " is outside the grid, ", extent_name(file.first().lattice),
                              file.subgrids.size() > 1 ? ", and the others" : "",
                              file.locate(latitude, longitude) ? ": give the longitude first" : "")};
  }
  const auto values = at->values();
  if (!values) throw DataError{path, cat("no data around ", place)};

  const Grid& grid = at->subgrid->grid;
  report.number("longitude", longitude);
  report.number("latitude", latitude);
  report.text("grid", at->subgrid->name);
  report.text("unit", unit_of(grid.kind));
  for (std::size_t band = 0; band < grid.bands(); ++band)
    report.number(band_key(grid.kind, band), (*values)[band]);
  if (!grid.precision_codes.empty()) {
    report.section(
        "precision",
        precision_report(grid.kind, grid.precision_codes[grid.lattice.nearest_node(at->position)]));
  }
  const auto accuracies = accuracies_at(*at);
  if (!std::isnan(accuracies[0])) report.text("accuracy_unit", unit_name(file.accuracy_unit));
  if (grid.kind != GridKind::horizontal_offset) return report.number("accuracy", accuracies[0]);
  report.number("longitude_accuracy", accuracies[0]);
  report.number("latitude_accuracy", accuracies[1]);
  report.section("nt111", nt111_report(file, longitude, latitude, *values, accuracies));
}

}  // namespace proj_ign
