// Circé's .tac and .mnt, and their ancestor with a three-line header.
#include <utility>

#include "base/text.h"
#include "grid/figures.h"
#include "grid/text_nodes.h"

namespace proj_ign {
namespace {

int header_choice(Fields& fields, std::string_view name, std::initializer_list<int> choices,
                  Findings& findings) {
  const double number = header_number(fields, name, findings);
  std::string listed;
  for (const int choice : choices) {
    if (number == choice) return choice;
    listed =
        listed.empty() ? cat(choice) : tr("{first} or {second}", {{"first", listed}, {"second", choice}});
  }
  findings.fatal(fields.place(), tr("bad {name}", {{"name", name}}), shortest(number), listed);
}

}  // namespace

GridFile read_tac(Fields fields, const TacSettings& settings, Findings& findings) {
  Grid grid;
  grid.lattice = header_lattice(fields, findings);
  NodeLayout layout{.settings = settings};
  layout.order = header_choice(fields, tr("node order"), {1, 2, 3, 4}, findings);
  layout.coordinates = header_choice(fields, tr("flag for coordinates"), {0, 1}, findings) == 1;
  if (header_choice(fields, tr("number of values per node"), {1, 3}, findings) == 3) {
    grid.kind = GridKind::geocentric_translation;
  }
  layout.codes = header_choice(fields, tr("flag for precision codes"), {0, 1}, findings) == 1;
  for (std::size_t band = 0; band < grid.bands(); ++band) {
    layout.offsets[band] = header_number(fields, tr("offset"), findings);
    if (!is_plausible(layout.offsets[band])) {
      findings.fatal(fields.place(), tr("bad offset"), shortest(layout.offsets[band]),
                     tr("a number below a million"));
    }
  }
  grid.title = printable(fields.rest_of_line());
  return read_nodes(GridFormat::tac, std::move(grid), layout, fields.place(), fields, findings);
}

GridFile read_three_line(Fields fields, const TacSettings& settings, Findings& findings) {
  const auto number = [&](std::string_view name) {
    fields.skip_empty_lines();
    return header_number(fields, name, findings);
  };
  Extent extent{};
  extent.south = number(tr("southern limit"));
  extent.north = number(tr("northern limit"));
  extent.west = number(tr("western limit"));
  extent.east = number(tr("eastern limit"));
  extent.latitude_step = number(tr("latitude step"));
  extent.longitude_step = number(tr("longitude step"));
  Grid grid;
  grid.lattice = lattice_from(extent, fields.place(), findings);
  const NodeLayout layout{.order = 2, .settings = settings};
  return read_nodes(GridFormat::three_line, std::move(grid), layout, fields.place(), fields, findings);
}

}  // namespace proj_ign
