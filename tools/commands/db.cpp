// proj-ign db patch, and proj-ign db sql
#include <iostream>
#include <memory>

#include "base/error.h"
#include "base/files.h"
#include "base/locations.h"
#include "base/text.h"
#include "commands/commands.h"
#include "patch/cache.h"
#include "patch/environment.h"

namespace proj_ign::commands {
namespace fs = std::filesystem;

namespace {

using namespace patch;

struct DbOptions {
  bool portable = false;
  std::string from;
  std::string output;

  fs::path source() const {
    if (from.empty()) return stock_data_for("cs2cs").database;
    return fs::is_directory(from) ? fs::path{from} / "proj.db" : fs::path{from};
  }
};

/// A link left at `to` is replaced, and not written through: it may lead into PROJ's own folder.
void put(const fs::path& to, std::string_view bytes) {
  if (fs::is_symlink(to)) fs::remove(to);
  write_file(to, bytes);
}

/// Other agencies' large grids are linked to, since they come to hundreds of megabytes.
void bring(const fs::path& file, const fs::path& folder) {
  constexpr std::uintmax_t largest_copy = 1U << 24U;
  const fs::path to = folder / file.filename();
  if (same_place(file, to)) return;
  if (fs::file_size(file) <= largest_copy) return put(to, read_file(file, largest_copy));
  fs::remove(to);
  fs::create_symlink(fs::canonical(file), to);
}

void bring_companions(const fs::path& source, const fs::path& folder) {
  // A proj.db that lies among a user's own files has none: PROJ's folder is known by its proj.ini.
  const fs::path stock_folder = fs::absolute(source).parent_path();
  if (fs::exists(stock_folder / "proj.ini")) {
    for (const auto& entry : fs::directory_iterator{stock_folder}) {
      if (entry.is_regular_file() && entry.path().extension() != ".db") bring(entry.path(), folder);
    }
  }
  for (const std::string& name : grids_at_hand()) {
    bring(find_grid_file(portable_grid_file(name)).value(), folder);
    if (const auto twin = find_grid_file(ntv2_twin_file(name))) bring(*twin, folder);
  }
}

int write_folder(const DbOptions& options) {
  const fs::path source = options.source();
  const fs::path folder = options.output;
  const bool is_own_copy =
      same_place(source, folder / "proj.db") && metadata(open_proj_database(source), "PROJ_IGN.FORMAT");
  if ((same_place(fs::absolute(source).parent_path(), folder) && fs::exists(folder / "proj.db") &&
       !is_own_copy) ||
      same_place(own_database().parent_path(), folder)) {
    throw UsageError{tr("{folder} holds PROJ's own database, which is never altered: name another folder",
                        {{"folder", folder.string()}})};
  }
  const std::string bytes = patched_copy(source, patch_sql());

  make_folder(folder);
  bring_companions(source, folder);
  put(folder / "proj.db", bytes);

  print(tr("Patched a copy of {file}. Set:", {{"file", source}}));
  print("  PROJ_DATA=" + fs::canonical(folder).string());
  if (!options.portable) std::cout << "  LD_PRELOAD=" << module_file().string() << '\n';
  return 0;
}

int print_sql(const DbOptions& options) {
  const std::string sql = patch_sql();
  if (!options.from.empty()) patched_copy(options.source(), sql);
  std::cout << sql;
  return 0;
}

}  // namespace

void add_db(Command& parent) {
  const auto options = std::make_shared<DbOptions>();
  Command db = parent.subcommand("db", tr("Patch a copy of proj.db, or print the patch"));
  db.example("proj-ign db patch --output ~/proj-ign-data");

  Command patching = db.subcommand("patch", tr("Write a complete folder for PROJ_DATA"));
  patching.option("-o,--output", options->output, tr("The folder to write")).required().shown_as("DIR");
  add_portable_flag(patching, options->portable);
  patching.option("--from", options->from, tr("The database to copy; by default that of cs2cs"))
      .shown_as("PROJ_DB");
  patching.example("proj-ign db patch --portable --output ~/proj-ign-data");
  patching.action([options] { return write_folder(*options); });

  Command printing = db.subcommand("sql", tr("Print the patch, which fits every proj.db from PROJ 8.2 on"));
  add_portable_flag(printing, options->portable);
  printing.option("--from", options->from, tr("First check that it applies to this database"))
      .shown_as("PROJ_DB");
  printing.example("cp /usr/share/proj/proj.db . && proj-ign db sql --portable | sqlite3 proj.db");
  printing.action([options] { return print_sql(*options); });
}

}  // namespace proj_ign::commands
