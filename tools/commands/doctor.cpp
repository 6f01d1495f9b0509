// proj-ign doctor
#include <algorithm>
#include <iomanip>
#include <iostream>
#include <memory>

#include "base/locations.h"
#include "base/os.h"
#include "base/text.h"
#include "commands/commands.h"
#include "commands/known_points.h"
#include "patch/cache.h"
#include "patch/environment.h"
#include "route/crs.h"

namespace proj_ign::commands {
namespace {

using namespace patch;

namespace fs = std::filesystem;

/// What is wrong and its cure, each once.
using Problems = std::vector<std::string>;

void print_fact(std::string_view subject, const std::string& fact) {
  // setw counts bytes, and a translated subject may have accents.
  const auto extra = std::ranges::count_if(subject, [](char byte) { return (byte & 0xC0) == 0x80; });
  std::cout << std::left << std::setw(9 + static_cast<int>(extra)) << subject << ' ' << fact << '\n';
}

bool print_trial(const std::string& subject, const KnownPoint& point, const Trial& trial) {
  std::cout << "  " << std::left << std::setw(7) << (trial.right ? tr("ok") : tr("WRONG"))
            << tr("{subject}, {source} to {target}: {outcome}", {{"subject", subject},
                                                                 {"source", point.source},
                                                                 {"target", point.target},
                                                                 {"outcome", trial.outcome}})
            << std::endl;
  return trial.right;
}

bool module_is_preloaded() {
  return variable("LD_PRELOAD").value_or("").find(module_file().filename()) != std::string::npos;
}

/// Leaves alone an environment that the user has set up, so that it is the one tried, and otherwise enters
/// that of `run`. Says whether the module is then loaded.
bool take_environment(const StockData& stock, bool portable, Problems& problems) {
  const fs::path in_use =
      is_active() ? fs::path{variable("PROJ_DATA").value_or("")} / "proj.db" : stock.database;
  if (!fs::exists(in_use) && is_active()) {
    problems.push_back(tr("{file} is gone: run `eval \"$(proj-ign env)\"` again.", {{"file", in_use}}));
  } else if (const Database database = open_proj_database(in_use);
             const auto version = metadata(database, "PROJ_IGN.VERSION")) {
    const bool with_module = module_is_preloaded();
    const Argument release{"version", *version};
    print_fact(tr("state"),
               with_module ? tr("active with the module, on a database of proj-ign {version}", {release})
                           : tr("active without the module, on a database of proj-ign {version}", {release}));
    // Format 1 had a flavour that names our operations.
    if (metadata(database, "PROJ_IGN.FLAVOUR") == "plugin" && !with_module) {
      problems.push_back(tr(
          "This database needs the module: set LD_PRELOAD={file}, or make it again with `proj-ign db patch`.",
          {{"file", module_file()}}));
    }
    if (!portable || !with_module) return with_module;
  } else {
    print_fact(tr("state"),
               tr("not active in this shell: use `proj-ign run -- CMD`, or `eval \"$(proj-ign env)\"`"));
  }
  const bool with_module = !portable;
  enter(environment_for(stock, with_module));
  print_fact(tr("tried"), with_module ? tr("as under `proj-ign run`, with the module")
                                      : tr("as under `proj-ign run`, without the module"));
  return with_module;
}

std::string cure_for_wrong_points(bool with_module) {
  std::vector<std::string> cure{tr("cs2cs does not give IGN's answers.")};
  if (const auto installed = installed_grid_folder(); installed && fs::exists(*installed))
    cure.push_back(tr("The grids in {folder} override ours: try without them.", {{"folder", *installed}}));
  if (with_module) cure.push_back(tr("`--portable` does without the module."));
  cure.push_back(tr("If PROJ_DATA was made by `db patch`, make it again; otherwise reinstall proj-ign."));
  return joined(cure, " ");
}

void try_points(const fs::path& cs2cs, bool with_module, Problems& problems) {
  bool all_right = true;
  for (const KnownPoint& point : registry::known_points())
    all_right &= print_trial(route::spoken(point.territory->name), point, try_cs2cs(cs2cs, point));
  if (!all_right && problems.empty()) problems.push_back(cure_for_wrong_points(with_module));
}

/// They may each have a PROJ of their own. `point` is one that stock PROJ misses.
void try_other_clients(const KnownPoint& point, Problems& problems) {
  const bool has_cause = !problems.empty();
  const auto gdal = find_program("gdaltransform");
  if (gdal && !print_trial(gdal->string(), point, try_gdaltransform(*gdal, point)) && !has_cause) {
    problems.push_back(
        tr("GDAL does not use the PROJ of cs2cs. Start its programs with `proj-ign run`, not after `proj-ign "
           "env`, and add --portable if that is not enough."));
  }
  const auto python = find_program("python3");
  if (!python) return;
  std::vector<std::string> wrong;
  for (const auto& [package, trial] : try_python_packages(*python, point)) {
    const std::string subject = tr("{package} in {python}", {{"package", package}, {"python", *python}});
    if (!print_trial(subject, point, trial)) wrong.push_back(package);
  }
  if (wrong.empty() || has_cause) return;
  problems.push_back(
      tr("These Python packages do not give IGN's answers: {packages}. Start Python with `proj-ign run`, or "
         "call proj_ign.activate(), which names the cause if it fails.",
         {{"packages", joined(wrong, ", ")}}));
}

/// The patch holds stock steps only, so a module that cannot get into this PROJ is not counted as a problem.
void try_module(const fs::path& cs2cs) {
  const auto cct = find_program(fs::absolute(cs2cs).replace_filename("cct"));
  if (!cct || os::run_child({*cct, "+proj=ign_helmert", "+x=1"}, "0 0 0 0\n").succeeded) return;
  print_fact(tr("module"), tr("The module is loaded, but cannot add its operations to this PROJ. The answers "
                              "stay right. The ign_* operations and the vector path are lost."));
}

void print_missing_grids() {
  const std::set<std::string> at_hand = grids_at_hand();
  std::set<std::string> lines;
  const auto add = [&](std::string_view grid, const std::string& use, std::string_view stand_in) {
    if (grid.empty() || at_hand.contains(lower(grid))) return;
    const Argument file{"file", cat(grid, ".tac")};
    lines.insert(
        at_hand.contains(lower(stand_in))
            ? tr("{file}, for {use}: the older {other} stands in", {file, {"use", use}, {"other", stand_in}})
            : tr("{file}, for {use}: not served", {file, {"use", use}}));
  };
  for (const registry::Surface& surface : registry::surfaces()) {
    std::string_view stand_in;
    for (const registry::Surface& other : registry::surfaces()) {
      if (other.altitude == surface.altitude && other.role == registry::Role::stands_in)
        stand_in = other.grid;
    }
    if (surface.role == registry::Role::current) add(surface.grid, cat(surface.altitude->name), stand_in);
  }
  for (const registry::Levelling& each : registry::levellings())
    add(each.grid, cat(each.source->name, " - ", each.target->name), "");
  if (lines.empty()) return;
  print('\n' + tr("These grids are not installed. Get them from IGN (geodesie.ign.fr), then run `proj-ign "
                  "grid install FILE...`"));
  for (const std::string& line : lines) print("  " + line);
}

int doctor(bool portable) {
  Problems problems;
  const auto cs2cs = find_program("cs2cs");
  const StockData stock = stock_data_for("cs2cs");
  print_fact("proj-ign", tr("{version}, in {folder}", {{"version", PROJ_IGN_VERSION}, {"folder", prefix()}}));
  if (cs2cs) {
    const os::ChildResult usage = os::run_child({*cs2cs});
    const auto lines = split(usage.errors + usage.output, "\n");
    print_fact("cs2cs", cat(cs2cs->string(), lines.empty() ? "" : ", PROJ " + lines.front()));
  } else {
    problems.push_back(
        tr("cs2cs is not in PATH, so no point was tried: install PROJ's programs (proj-bin)."));
  }
  print_fact(tr("database"), stock.database);
  if (const auto overriding = overriding_database()) {
    problems.push_back(
        tr("PROJ opens {file} ahead of any other database: move it away.", {{"file", *overriding}}));
  }
  const bool with_module = take_environment(stock, portable, problems);

  if (cs2cs) {
    if (with_module) try_module(*cs2cs);
    print('\n' + tr("Known points"));
    try_points(*cs2cs, with_module, problems);
    try_other_clients(*registry::find(registry::known_points(), &KnownPoint::is_telling, true), problems);
  }
  print_missing_grids();

  print('\n' + (problems.empty() ? tr("No problem found.") : tr("Problems")));
  for (const std::string& problem : problems) std::cout << "  " << problem << '\n';
  return problems.empty() ? 0 : 1;
}

}  // namespace

void add_doctor(Command& parent) {
  const auto portable = std::make_shared<bool>();
  Command command =
      parent.subcommand("doctor", tr("Try a known point per territory, and say how to cure what is wrong"));
  add_portable_flag(command, *portable);
  command.example("proj-ign doctor");
  command.action([portable] { return doctor(*portable); });
}

}  // namespace proj_ign::commands
