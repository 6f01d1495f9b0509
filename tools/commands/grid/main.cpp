#include "commands/grid/commands.h"

int main(int argc, char** argv) {
  using namespace proj_ign;
  using namespace commands;
  const std::string summary = tr("Convert, inspect, check, compare, plot and install grids");
  return Command::main("proj-ign grid", summary, argc, argv, [](Command& root) {
    add_convert(root);
    add_info(root);
    add_check(root);
    add_diff(root);
    add_plot(root);
    add_install(root);
    root.example("proj-ign grid convert gr3df97a.txt ntf_r93.gsb");
  });
}
