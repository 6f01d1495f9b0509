// proj-ign grid plot
#include <memory>

#include "base/files.h"
#include "base/text.h"
#include "commands/grid/commands.h"
#include "grids/input.h"
#include "grids/operands.h"
#include "grids/theme.h"
#include "report/png.h"

namespace proj_ign::commands {
namespace fs = std::filesystem;

namespace {

using namespace grids;

struct PlotOptions {
  std::string first;
  std::string second;
  std::string output;
  bool precision = false;
  GivenDatums datums;
};

std::string file_name(const std::string& path) { return fs::path{path}.filename().string(); }

std::optional<Drawing> draw_one(const PlotOptions& options) {
  const GridFile file = open_grid(options.first);
  const auto theme = options.precision ? precision_theme(file) : shift_theme(file);
  if (!theme) throw DataError{options.first, tr("has neither precision codes nor accuracies to plot")};
  std::string title = file.first().title;
  if (title.empty() && !file.source.name.empty() && !file.target.name.empty()) {
    title = tr("{source} to {target}", {{"source", file.source.name}, {"target", file.target.name}});
  }
  return draw_map(*theme, cat(file_name(options.first), title.empty() ? "" : ": ", title));
}

std::optional<Drawing> draw_two(const PlotOptions& options) {
  if (options.precision) throw UsageError{tr("--precision takes one file")};
  const Operands files = open_operands(options.first, options.second, options.datums, note);
  const Pair pair{files.first, files.second};
  const auto comparison = pair.compare();
  if (!comparison)
    throw DataError{tr("{first} and {second} have no point in common",
                       {{"first", options.first}, {"second", options.second}})};
  return draw_map(difference_theme(pair, files.first.kind() == GridKind::vertical, *comparison),
                  tr("{second} less {first}",
                     {{"second", file_name(options.second)}, {"first", file_name(options.first)}}));
}

std::string svg_of(const Drawing& drawing) {
  const Drawing::Rectangle& area = drawing.image;
  return "<?xml version='1.0' encoding='UTF-8'?>\n" +
         to_svg(drawing,
                report::to_png({area.width, area.height, {0, 0, area.width, area.height}, drawing.pixels}));
}

int plot(const PlotOptions& options) {
  const std::string extension = lower(fs::path{options.output}.extension().string());
  if (extension != ".png" && extension != ".svg") {
    throw UsageError{
        tr("{file}: the name must end in .png or .svg, which gives the format", {{"file", options.output}})};
  }
  for (const std::string& input : {options.first, options.second}) refuse_overwriting(input, options.output);
  const auto drawing = options.second.empty() ? draw_one(options) : draw_two(options);
  if (!drawing) throw DataError{options.first, tr("no data to plot")};
  write_file(options.output, extension == ".svg" ? svg_of(*drawing) : report::to_png(*drawing));
  return 0;
}

}  // namespace

void add_plot(Command& parent) {
  const auto options = std::make_shared<PlotOptions>();
  Command command =
      parent.subcommand("plot", tr("Map a grid's shifts or precision, or the difference of two"));
  command.option("FILE", options->first, tr("A grid in any known format")).required().shown_as("");
  command.option("OTHER", options->second, tr("Map this grid less the first")).shown_as("");
  command.option("-o,--output", options->output, tr("A .png or .svg")).required().shown_as("OUT");
  command.flag("--precision", options->precision, tr("Map the precision classes instead of the shifts"));
  declare_datums(command, options->datums);
  command.example(
      "proj-ign grid plot gr3df97a.txt --precision -o precision.png\n"
      "  proj-ign grid plot RAF18.mnt RAF20.tac -o change.svg");
  command.action([options] { return plot(*options); });
}

}  // namespace proj_ign::commands
