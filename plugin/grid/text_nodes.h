// What IGN's text grids share: the limits in their header, and the nodes that follow it.
#pragma once

#include "grid/formats.h"

namespace proj_ign {

/// How the nodes are written.
struct NodeLayout {
  /// Circé's: 1 runs north then east, 2 east then south, 3 south then east, 4 east then north.
  int order = 1;
  bool coordinates = false;
  bool codes = false;
  bool one_per_line = false;  // and whatever follows on the line is ignored
  bool record_codes = false;
  GridValues offsets{};
  TacSettings settings;
};

/// The next field of this line, which `name` describes in a finding.
double header_number(Fields& fields, std::string_view name, Findings& findings);

/// West, east, south, north, longitude step and latitude step.
Lattice header_lattice(Fields& fields, Findings& findings);

/// Fills `grid`, whose kind and lattice the header at `header` gave.
GridFile read_nodes(GridFormat format, Grid grid, const NodeLayout& layout, const Place& header,
                    Fields& fields, Findings& findings);

}  // namespace proj_ign
