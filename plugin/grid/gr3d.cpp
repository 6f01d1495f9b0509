// IGN's GR3D text ("Repères de référence géodésiques en France", on GR3DF97A).
#include <cmath>
#include <utility>

#include "base/text.h"
#include "grid/text_nodes.h"

namespace proj_ign {
namespace {

/// Which optional columns the lines of a GR3D file have, judging by the first.
NodeLayout gr3d_layout(Fields fields, const Lattice& lattice) {
  std::vector<std::string_view> line;
  for (auto field = fields.next(); !field.empty() && line.size() < 8; field = fields.next_on_line()) {
    line.push_back(field);
  }
  const auto corner_at = [&](std::size_t column) {
    const auto is = [&](std::size_t at, double value) {
      return at < line.size() && std::abs(field_number(line[at]).value_or(HUGE_VAL) - value) < 1e-3;
    };
    return is(column, lattice.west) && is(column + 1, lattice.south);
  };
  NodeLayout layout{.coordinates = true, .one_per_line = true};
  const bool padded = !line.empty() && line[0].starts_with("000");
  layout.record_codes = padded || line.size() == 8 || (!corner_at(0) && corner_at(1));
  layout.codes = line.size() > (layout.record_codes ? 6U : 5U);
  // A first line that has lost its code must not strip the whole grid of its own.
  fields.rest_of_line();
  std::size_t second_line = 0;
  for (auto field = fields.next(); !field.empty(); field = fields.next_on_line()) ++second_line;
  layout.codes = layout.codes || second_line > (layout.record_codes ? 6U : 5U);
  return layout;
}

}  // namespace

GridFile read_gr3d(Fields fields, Findings& findings) {
  Grid grid{GridKind::geocentric_translation};
  Place header;
  bool from_ntf = false;
  for (Fields ahead = fields;; fields = ahead) {
    const std::string keyword = lower(ahead.next());
    if (!keyword.starts_with("gr3d")) break;
    if (keyword == "gr3d") {
      // 002 is NTF and 024 is RGF93. A spreadsheet drops the zeros.
      from_ntf = field_number(ahead.next_on_line()) == 2024;
    } else if (keyword == "gr3d1") {
      grid.lattice = header_lattice(ahead, findings);
      header = ahead.place();
    } else if (keyword == "gr3d2") {
      const std::string_view method = ahead.rest_of_line();
      if (lower(method).find("bilin") == std::string::npos) {
        findings.error(ahead.place(), tr("unknown interpolation"), field_found(method), "BILINEAIRE");
      }
    }
    ahead.rest_of_line();
  }
  if (header.line == 0) {
    const std::string found = field_found(fields.next());
    findings.fatal(fields.place(), tr("no limits and steps"), found, tr("a GR3D1 line"));
  }
  const NodeLayout layout = gr3d_layout(fields, grid.lattice);
  if (from_ntf) grid.title = "Geocentric translation from NTF to RGF93";
  GridFile file = read_nodes(GridFormat::gr3d, std::move(grid), layout, header, fields, findings);
  if (from_ntf) {
    file.source = Datum::ntf();
    file.target = Datum::rgf93();
    file.index_crs = file.target.crs;
  }
  return file;
}

}  // namespace proj_ign
