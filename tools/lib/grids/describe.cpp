#include "grids/describe.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/language.h"
#include "base/text.h"
#include "grid/figures.h"
#include "grids/names.h"
#include "grids/offsets.h"

namespace proj_ign::grids {
namespace {

std::string format_name(GridFormat format) {
  switch (format) {
    case GridFormat::gr3d:
      return tr("GR3D text");
    case GridFormat::tac:
      return tr("TAC or MNT text");
    case GridFormat::three_line:
      return tr("text with a three-line header");
    case GridFormat::ntv2:
      return "NTv2";
    case GridFormat::ntv2_ascii:
      return "NTv2 ASCII";
    case GridFormat::gtx:
      return "GTX";
    case GridFormat::tiff:
      return tr("Geodetic TIFF");
    case GridFormat::native:
      break;
  }
  return "igngrid";
}

/// The keys of the facts below, as people are shown them.
[[maybe_unused]] constexpr std::array shown_keys{translatable("file"),
                                                 translatable("format"),
                                                 translatable("byte order"),
                                                 translatable("version"),
                                                 translatable("title"),
                                                 translatable("area of use"),
                                                 translatable("copyright"),
                                                 translatable("kind"),
                                                 translatable("unit"),
                                                 translatable("accuracy unit"),
                                                 translatable("interpolation"),
                                                 translatable("source"),
                                                 translatable("target"),
                                                 translatable("name"),
                                                 translatable("crs"),
                                                 translatable("semi major axis"),
                                                 translatable("semi minor axis"),
                                                 translatable("nodes in"),
                                                 translatable("nodes"),
                                                 translatable("grids"),
                                                 translatable("grid"),
                                                 translatable("parent"),
                                                 translatable("created"),
                                                 translatable("updated"),
                                                 translatable("west"),
                                                 translatable("south"),
                                                 translatable("east"),
                                                 translatable("north"),
                                                 translatable("longitude step"),
                                                 translatable("latitude step"),
                                                 translatable("columns"),
                                                 translatable("rows"),
                                                 translatable("minimum"),
                                                 translatable("maximum"),
                                                 translatable("nodes without data"),
                                                 translatable("precision"),
                                                 translatable("code"),
                                                 translatable("class"),
                                                 translatable("fingerprint"),
                                                 translatable("x translation"),
                                                 translatable("y translation"),
                                                 translatable("z translation"),
                                                 translatable("accuracy"),
                                                 translatable("longitude accuracy"),
                                                 translatable("latitude accuracy")};

std::string band_key(GridKind kind, std::size_t band) {
  std::string key = lower(band_name(kind, band));
  std::ranges::replace(key, ' ', '_');
  return key;
}

std::string unit_of(GridKind kind) {
  return kind == GridKind::horizontal_offset ? tr("arc-second") : tr("metre");
}

Facts datum_facts(const Datum& datum) {
  Facts facts;
  facts.text("name", datum.name);
  facts.text("crs", datum.crs);
  if (datum.ellipsoid()) {
    facts.number("semi_major_axis", datum.semi_major, "m");
    facts.number("semi_minor_axis", datum.semi_minor, "m");
  }
  return facts;
}

void add_ranges(const Grid& grid, Facts& facts) {
  for (std::size_t band = 0; band < grid.bands(); ++band) {
    double least = std::nan("");
    double greatest = least;
    for (std::size_t i = band; i < grid.values.size(); i += grid.bands()) {
      least = std::fmin(least, grid.values[i]);
      greatest = std::fmax(greatest, grid.values[i]);
    }
    Facts range;
    range.number("minimum", least);
    range.number("maximum", greatest);
    facts.section(band_key(grid.kind, band), range);
  }
  std::size_t holes = 0;
  for (std::size_t i = 0; i < grid.values.size(); i += grid.bands())
    holes += std::isnan(grid.values[i]) ? 1 : 0;
  facts.count("nodes_without_data", holes);
}

Facts precision_facts(GridKind kind, int code) {
  Facts facts;
  facts.number("code", code);
  facts.text("class", tr(cat(precision_class(kind, code).name).c_str()));
  return facts;
}

void add_precision_codes(const Grid& grid, Facts& facts) {
  std::array<std::size_t, 256> counts{};
  for (const std::uint8_t code : grid.precision_codes) ++counts[code];
  std::vector<Facts> classes;
  for (std::size_t code = 0; code < counts.size(); ++code) {
    if (counts[code] == 0) continue;
    classes.push_back(precision_facts(grid.kind, static_cast<int>(code)));
    classes.back().count("nodes", counts[code]);
  }
  facts.list("precision", classes);
}

Facts grid_facts(const GridFile& file, const Subgrid& subgrid) {
  const Grid& grid = subgrid.grid;
  const Lattice& lattice = grid.lattice;
  Facts facts;
  facts.text("name", subgrid.name);
  if (subgrid.parent) facts.text("parent", file.subgrids[*subgrid.parent].name);
  facts.text("created", subgrid.created);
  facts.text("updated", subgrid.updated);
  facts.number("west", lattice.west);
  facts.number("south", lattice.south);
  facts.number("east", lattice.east());
  facts.number("north", lattice.north());
  facts.number("longitude_step", lattice.longitude_step);
  facts.number("latitude_step", lattice.latitude_step);
  facts.count("columns", lattice.columns);
  facts.count("rows", lattice.rows);
  add_ranges(grid, facts);
  add_precision_codes(grid, facts);
  facts.text("fingerprint", fingerprint(grid));
  return facts;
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
Facts nt111_facts(const GridFile& file, double longitude, double latitude, const GridValues& shifts,
                  std::array<double, 2> accuracies) {
  if (file.accuracy_unit == AccuracyUnit::metre) {
    const Offset second = metres_per_second(grs80, latitude);
    accuracies = {accuracies[0] / second.longitude, accuracies[1] / second.latitude};
  }
  Facts facts;
  facts.number("dlon", shifts[0] / 3600, tr("degree"));
  facts.number("dlat", shifts[1] / 3600, tr("degree"));
  if (file.accuracy_unit != AccuracyUnit::unknown) {
    facts.number("siglon", accuracies[0] / 3600, tr("degree"));
    facts.number("siglat", accuracies[1] / 3600, tr("degree"));
  }
  facts.number("longitude", longitude + shifts[0] / 3600);
  facts.number("latitude", latitude + shifts[1] / 3600);
  return facts;
}

}  // namespace

std::string worded(const Facts& facts) {
  std::string out;
  for (const std::string& line : split(facts.for_people(), "\n")) {
    const std::size_t start = line.find_first_not_of(" -");
    const std::size_t end = line.find(':');
    out += cat(line.substr(0, start), translation_of(line.substr(start, end - start).c_str()),
               line.substr(end), '\n');
  }
  return out;
}

void describe_file(const GridFile& file, Facts& facts) {
  const std::size_t window = file.first().spline_window;
  facts.text("format", format_name(file.format));
  if (file.format == GridFormat::ntv2)
    facts.text("byte_order", file.big_endian ? "big-endian" : "little-endian");
  facts.text("version", file.version);
  facts.text("title", file.first().title);
  facts.text("area_of_use", file.area_of_use);
  facts.text("copyright", file.copyright);
  facts.text("kind", kind_name(file.kind()));
  facts.text("unit", unit_of(file.kind()));
  if (!file.subgrids[0].accuracies.empty())
    facts.text("accuracy_unit", tr(cat(unit_name(file.accuracy_unit)).c_str()));
  facts.text("interpolation",
             window == 0 ? tr("bilinear") : tr("spline on {window} x {window} nodes", {{"window", window}}));
  facts.section("source", datum_facts(file.source));
  facts.section("target", datum_facts(file.target));
  facts.text("nodes_in", file.index_crs);
  facts.count("nodes", file.nodes());
  std::vector<Facts> grids;
  grids.reserve(file.subgrids.size());
  for (const Subgrid& subgrid : file.subgrids) grids.push_back(grid_facts(file, subgrid));
  facts.list("grids", grids);
}

void describe_point(const GridFile& file, const std::string& path, double longitude, double latitude,
                    Facts& facts) {
  const std::string place = place_name(longitude, latitude);
  const auto at = file.locate(longitude, latitude);
  if (!at) {
    const Argument where{"place", place};
    const Argument extent{"extent", extent_name(file.first().lattice)};
    const std::string cause =
        file.subgrids.size() > 1
            ? tr("{place} is outside the grid, {extent}, and the others", {where, extent})
            : tr("{place} is outside the grid, {extent}", {where, extent});
    throw DataError{path, file.locate(latitude, longitude)
                              ? tr("{cause}: give the longitude first", {{"cause", cause}})
                              : cause};
  }
  const auto values = at->values();
  if (!values) throw DataError{path, tr("no data around {place}", {{"place", place}})};

  const Grid& grid = at->subgrid->grid;
  facts.number("longitude", longitude);
  facts.number("latitude", latitude);
  facts.text("grid", at->subgrid->name);
  facts.text("unit", unit_of(grid.kind));
  for (std::size_t band = 0; band < grid.bands(); ++band)
    facts.number(band_key(grid.kind, band), (*values)[band]);
  if (!grid.precision_codes.empty()) {
    facts.section("precision",
                  precision_facts(grid.kind, grid.precision_codes[grid.lattice.nearest_node(at->position)]));
  }
  const auto accuracies = accuracies_at(*at);
  if (!std::isnan(accuracies[0])) facts.text("accuracy_unit", tr(cat(unit_name(file.accuracy_unit)).c_str()));
  if (grid.kind != GridKind::horizontal_offset) return facts.number("accuracy", accuracies[0]);
  facts.number("longitude_accuracy", accuracies[0]);
  facts.number("latitude_accuracy", accuracies[1]);
  facts.section("nt111", nt111_facts(file, longitude, latitude, *values, accuracies));
}

}  // namespace proj_ign::grids
