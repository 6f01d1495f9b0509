// proj-ign doctor
#include <algorithm>
#include <iomanip>
#include <iostream>
#include <memory>

#include "base/locations.h"
#include "base/text.h"
#include "cli/child.h"
#include "client/commands.h"
#include "client/environment.h"
#include "client/known_points.h"
#include "registry/cache.h"

namespace proj_ign {
namespace {

namespace fs = std::filesystem;

/// What is wrong and its cure, each once.
using Problems = std::vector<std::string>;

void print_fact(std::string_view subject, const std::string& fact) {
  std::cout << std::left << std::setw(10) << subject << fact << '\n';
}

bool print_trial(const std::string& subject, const KnownPoint& point, const Trial& trial) {
  std::cout << (trial.right ? "  ok     " : "  WRONG  ") << subject << ", " << point.source << " to "
            << point.target << ": " << trial.outcome << std::endl;
  return trial.right;
}

bool module_is_preloaded() {
  return variable("LD_PRELOAD").value_or("").find(module_file().filename()) != std::string::npos;
}

std::string manner(bool with_module) { return with_module ? "with the module" : "without the module"; }

/// Leaves alone an environment that the user has set up, so that it is the one tried, and otherwise enters
/// that of `run`. Says whether the module is then loaded.
bool take_environment(const StockData& stock, bool portable, Problems& problems) {
  const fs::path in_use =
      is_active() ? fs::path{variable("PROJ_DATA").value_or("")} / "proj.db" : stock.database;
  if (!fs::exists(in_use) && is_active()) {
    problems.push_back(cat(in_use.string(), " is gone: run `eval \"$(proj-ign env)\"` again."));
  } else if (const Database database = open_proj_database(in_use);
             const auto version = metadata(database, "PROJ_IGN.VERSION")) {
    const bool with_module = module_is_preloaded();
    print_fact("state", cat("active ", manner(with_module), ", on a database of proj-ign ", *version));
    // Format 1 had a flavour that names our operations.
    if (metadata(database, "PROJ_IGN.FLAVOUR") == "plugin" && !with_module) {
      problems.push_back(cat("This database needs the module: set LD_PRELOAD=", module_file().string(),
                             ", or make it again with `proj-ign db patch`."));
    }
    if (!portable || !with_module) return with_module;
  } else {
    print_fact("state", "not active in this shell: use `proj-ign run -- CMD`, or `eval \"$(proj-ign env)\"`");
  }
  const bool with_module = !portable && module_gets_in(stock);
  enter(environment_for(stock, with_module));
  print_fact("tried", "as under `proj-ign run`, " + manner(with_module));
  return with_module;
}

std::string cure_for_wrong_points(bool with_module) {
  std::string cure = "cs2cs does not give IGN's answers.";
  if (const auto installed = installed_grid_folder(); installed && fs::exists(*installed)) {
    cure += cat(" The grids in ", installed->string(), " override ours: try without them.");
  }
  if (with_module) cure += " `--portable` does without the module.";
  return cure + " If PROJ_DATA was made by `db patch`, make it again; otherwise reinstall proj-ign.";
}

void try_points(const fs::path& cs2cs, const std::vector<KnownPoint>& points, bool with_module,
                Problems& problems) {
  bool all_right = true;
  for (const KnownPoint& point : points)
    all_right &= print_trial(point.territory, point, try_cs2cs(cs2cs, point));
  if (!all_right && problems.empty()) problems.push_back(cure_for_wrong_points(with_module));
}

/// They may each have a PROJ of their own. `point` is one that stock PROJ misses.
void try_other_clients(const KnownPoint& point, Problems& problems) {
  const bool has_cause = !problems.empty();
  const auto gdal = find_program("gdaltransform");
  if (gdal && !print_trial(gdal->string(), point, try_gdaltransform(*gdal, point)) && !has_cause) {
    problems.emplace_back(
        "GDAL does not use the PROJ of cs2cs. Start its programs with `proj-ign run`, not after `proj-ign "
        "env`, "
        "and add --portable if that is not enough.");
  }
  const auto python = find_program("python3");
  if (!python) return;
  const ChildResult pyproj =
      run_child({*python, "-c", "import pyproj; print(pyproj.datadir.get_data_dir())"});
  if (pyproj.succeeded && !print_trial("pyproj in " + python->string(), point, try_pyproj(*python, point)) &&
      !has_cause) {
    problems.push_back(
        cat("pyproj reads its own data, as its wheels do. Run `proj-ign db patch --portable --from ",
            trim(pyproj.output), " --output DIR`, and call pyproj.datadir.set_data_dir(DIR)."));
  }
}

void print_missing_grids(const Database& registry) {
  const std::set<std::string> at_hand = grids_at_hand();
  std::string lines;
  for (const Database::Row& row : registry.query(
           "SELECT grid, 'altitudes ' || altitude, (SELECT grid FROM ign_surface WHERE altitude = s.altitude "
           "AND role = 'stands_in') FROM ign_surface s WHERE role = 'current' "
           "UNION SELECT grid, source || ' to ' || target, NULL FROM ign_levelling WHERE grid NOT NULL")) {
    const std::string grid = row[0].value_or("");
    const std::string stand_in = row[2].value_or("");
    if (at_hand.contains(lower(grid))) continue;
    lines += cat("  ", grid, ".tac, for ", row[1].value_or(""), ": ",
                 at_hand.contains(lower(stand_in)) ? cat("the older ", stand_in, " stands in") : "not served",
                 '\n');
  }
  if (lines.empty()) return;
  std::cout << "\nGrids that are not installed. Get them from IGN (geodesie.ign.fr), then run "
               "`proj-ign grid install FILE...`\n"
            << lines;
}

int doctor(bool portable) {
  Problems problems;
  const auto cs2cs = find_program("cs2cs");
  const StockData stock = stock_data_for("cs2cs");
  print_fact("proj-ign", cat(PROJ_IGN_VERSION, ", in ", prefix().string()));
  if (cs2cs) {
    const ChildResult usage = run_child({*cs2cs});
    const auto lines = split(usage.errors + usage.output, "\n");
    print_fact("cs2cs", cat(cs2cs->string(), lines.empty() ? "" : ", PROJ " + lines.front()));
  } else {
    problems.emplace_back("cs2cs is not in PATH, so no point was tried: install PROJ's programs (proj-bin).");
  }
  print_fact("database", stock.database);
  if (const auto overriding = overriding_database()) {
    problems.push_back(
        cat("PROJ opens ", overriding->string(), " ahead of any other database: move it away."));
  }
  const bool with_module = take_environment(stock, portable, problems);

  const Database registry{cached_database(stock.database)};
  if (cs2cs) {
    const std::vector<KnownPoint> points = known_points(registry);
    std::cout << "\nKnown points\n";
    try_points(*cs2cs, points, with_module, problems);
    const auto telling =
        std::find_if(points.begin(), points.end(), [](auto& point) { return point.source == "EPSG:3727"; });
    if (telling != points.end()) try_other_clients(*telling, problems);
  }
  print_missing_grids(registry);

  std::cout << (problems.empty() ? "\nNo problem found.\n" : "\nProblems\n");
  for (const std::string& problem : problems) std::cout << "  " << problem << '\n';
  return problems.empty() ? 0 : 1;
}

}  // namespace

void add_doctor(Command& parent) {
  const auto portable = std::make_shared<bool>();
  Command command =
      parent.subcommand("doctor", "Try a known point per territory, and say how to cure what is wrong");
  add_portable_flag(command, *portable);
  command.example("proj-ign doctor");
  command.action([portable] { return doctor(*portable); });
}

}  // namespace proj_ign
