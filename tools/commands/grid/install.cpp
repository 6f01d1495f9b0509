// proj-ign grid install
#include <memory>

#include "base/files.h"
#include "base/locations.h"
#include "commands/grid/commands.h"
#include "grids/install.h"

namespace proj_ign::commands {
namespace fs = std::filesystem;

namespace {

using namespace grids;

struct InstallOptions {
  std::vector<std::string> files;
  std::string name;
  std::string folder;
};

fs::path destination(const InstallOptions& options) {
  const auto folder = options.folder.empty() ? installed_grid_folder() : fs::path{options.folder};
  if (!folder) throw DataError{tr("nowhere to install: set HOME or XDG_DATA_HOME")};
  make_folder(*folder);
  return *folder;
}

int run_install(const InstallOptions& options) {
  const PublishedGrid* imposed = published_as(options.name);
  if (!options.name.empty() && imposed == nullptr) {
    throw UsageError{tr("--as: the catalogue has no grid named {text}", {{"text", excerpt(options.name)}})};
  }
  const std::vector<std::string> paths = without_settings_files(options.files);
  if (imposed != nullptr && paths.size() > 1) throw UsageError{tr("--as takes one file")};

  std::vector<Recognised> candidates;
  for (const std::string& path : paths) {
    try {
      candidates.push_back(recognise(path, open_grid(path), imposed));
    } catch (const DataError& error) {
      note(error.what());
    }
  }
  if (candidates.size() < paths.size()) throw DataError{tr("nothing was installed")};

  const fs::path folder = destination(options);
  for (std::size_t i = 0; i < paths.size(); ++i) {
    install(candidates[i], folder, note);
    print(tr("{file}: installed as {name} in {folder}",
             {{"file", paths[i]}, {"name", candidates[i].published->name}, {"folder", folder}}));
  }
  return 0;
}

}  // namespace

void add_install(Command& parent) {
  const auto options = std::make_shared<InstallOptions>();
  Command command =
      parent.subcommand("install", tr("Make IGN's grid files available to PROJ, with or without the module"));
  command.option("FILE", options->files, tr("Grids as IGN publishes them")).required().shown_as("");
  command.option("--as", options->name, tr("Accept values that the catalogue does not know, as this grid"))
      .shown_as("NAME");
  command.option("-o,--output", options->folder, tr("Write here instead of $XDG_DATA_HOME/proj-ign/grids"))
      .shown_as("DIR");
  command.example("proj-ign grid install RAF20.tac gg23sm.tac");
  command.action([options] { return run_install(*options); });
}

}  // namespace proj_ign::commands
