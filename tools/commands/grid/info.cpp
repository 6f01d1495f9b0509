// proj-ign grid info
#include <memory>

#include "commands/grid/commands.h"
#include "grids/describe.h"
#include "grids/input.h"

namespace proj_ign::commands {
namespace {

using namespace grids;

struct InfoOptions {
  std::vector<std::string> files;
  std::string at;
  bool json = false;
};

int info(const InfoOptions& options) {
  const auto point =
      options.at.empty() ? std::vector<double>{} : option_numbers("--at", options.at, "LON,LAT");
  std::vector<Facts> all;
  int status = 0;
  for (const std::string& path : without_settings_files(options.files)) {
    try {
      const GridFile file = open_grid(path);
      warn_of_damage(file, path, note);
      Facts facts;
      facts.text("file", path);
      if (point.empty()) {
        describe_file(file, facts);
      } else {
        describe_point(file, path, point[0], point[1], facts);
      }
      all.push_back(std::move(facts));
    } catch (const DataError& error) {
      note(error.what());
      status = 1;
    }
  }
  if (all.empty()) return status;
  std::string lines;
  for (const Facts& facts : all) lines += (lines.empty() ? "" : "\n") + worded(facts);
  lines.pop_back();
  print(options.json ? Facts::json(all) : lines);
  return status;
}

}  // namespace

void add_info(Command& parent) {
  const auto options = std::make_shared<InfoOptions>();
  Command command = parent.subcommand("info", tr("Describe grids, or give their values at a point"));
  command.option("FILE", options->files, tr("Grids in any known format")).required().shown_as("");
  command.option("--at", options->at, tr("Interpolate at this point, in degrees east and north"))
      .shown_as("LON,LAT");
  command.flag("--json", options->json, tr("Print a JSON array, with one object per file"));
  command.example("proj-ign grid info ntf_r93.gsb --at 2.35,48.85");
  command.action([options] { return info(*options); });
}

}  // namespace proj_ign::commands
