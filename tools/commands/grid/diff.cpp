// proj-ign grid diff
#include <memory>

#include "base/text.h"
#include "commands/grid/commands.h"
#include "grids/compare.h"
#include "grids/operands.h"

namespace proj_ign::commands {
namespace {

using namespace grids;

struct DiffOptions {
  std::string first;
  std::string second;
  GivenDatums datums;
};

std::string describe(const Gap& gap, bool vertical, bool horizontal) {
  const std::string up = tr("up {z}", {{"z", millimetres(gap.difference.z)}});
  const std::string across =
      tr("east {x}, north {y}", {{"x", millimetres(gap.difference.x)}, {"y", millimetres(gap.difference.y)}});
  return cat("  ", place_name(gap.longitude, gap.latitude), ": ", millimetres(gap.size), " mm (",
             vertical     ? up
             : horizontal ? across
                          : cat(across, ", ", up),
             ')');
}

int diff(const DiffOptions& options) {
  const Operands files = open_operands(options.first, options.second, options.datums, note);
  const auto comparison = Pair{files.first, files.second}.compare();
  if (!comparison)
    throw DataError{tr("{first} and {second} have no point in common",
                       {{"first", options.first}, {"second", options.second}})};

  print(comparison->summary());
  print(tr("{number} of {nodes} nodes differ by more than {limit} mm",
           {{"number", comparison->nodes_apart}, {"nodes", comparison->nodes}, {"limit", apart * 1000}}) +
        (comparison->worst_nodes.empty() ? "" : ". " + tr("The worst, as B less A:")));
  const auto either = [&](GridKind kind) {
    return files.first.kind() == kind || files.second.kind() == kind;
  };
  for (const Gap& gap : comparison->worst_nodes) {
    print(describe(gap, either(GridKind::vertical), either(GridKind::horizontal_offset)));
  }
  const auto alone = static_cast<double>(comparison->points_in_one_only);
  const double share = alone / (alone + static_cast<double>(comparison->points));
  // Translations and offsets place their nodes in different datums, so their rims never quite meet.
  if (share > (files.first.kind() == files.second.kind() ? 0 : 0.01)) {
    print(tr("only one of the files has values over {share} % of their common extent",
             {{"share", rounded(100 * share, 4)}}));
  }
  return 0;
}

}  // namespace

void add_diff(Command& parent) {
  const auto options = std::make_shared<DiffOptions>();
  Command command =
      parent.subcommand("diff", tr("Measure how far two grids differ, in millimetres on the ground"));
  command.option("A", options->first, tr("A grid in any known format")).required().shown_as("");
  command.option("B", options->second, tr("Another, in any format and at any step")).required().shown_as("");
  declare_datums(command, options->datums);
  command.example("proj-ign grid diff gr3df97a.txt ntf_r93.gsb");
  command.action([options] { return diff(*options); });
}

}  // namespace proj_ign::commands
