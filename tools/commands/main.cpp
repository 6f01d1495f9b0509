#include <array>
#include <string_view>
#include <system_error>

#include "base/error.h"
#include "base/locations.h"
#include "base/os.h"
#include "commands/commands.h"

namespace proj_ign::commands {
namespace {

/// Subcommands that are programs of their own under libexec, so that the others never wait for PROJ or GDAL
/// to load.
struct Delegate {
  const char* name;
  const char* summary;
};

constexpr std::array delegates{
    Delegate{"grid", translatable("Convert, inspect, check, compare, plot and install grids")},
    Delegate{"transform", translatable("Convert a file of points, as it is, to another system")},
    Delegate{"identify", translatable("Say which French system a file is in")},
    Delegate{"migrate", translatable("Convert a folder of layers and rasters, and write a record")},
};

void delegate_if_asked(int argc, char** argv) {
  for (const Delegate& delegate : delegates) {
    if (argc < 2 || std::string_view{argv[1]} != delegate.name) continue;
    const auto program = libexec_folder() / delegate.name;
    throw DataError{program,
                    tr("cannot run: {cause}", {{"cause", os::become(program.c_str(), argv + 1).message()}})};
  }
}

}  // namespace
}  // namespace proj_ign::commands

int main(int argc, char** argv) {
  using namespace proj_ign;
  using namespace commands;
  const std::string summary =
      tr("IGN's coordinate transformations for every PROJ client. Independent of IGN.");
  const int own_words = own_word_count(argc, argv);
  return Command::main("proj-ign", summary, own_words, argv, [&](Command& root) {
    delegate_if_asked(argc, argv);
    root.version(PROJ_IGN_VERSION);
    root.example("echo 95655.15 2398672.67 | proj-ign run -- cs2cs EPSG:27572 EPSG:2154");
    add_run(root, argv + own_words);
    for (const auto add : {add_env, add_doctor, add_db, add_list}) add(root);
    for (const Delegate& delegate : delegates) root.subcommand(delegate.name, tr(delegate.summary));
  });
}
