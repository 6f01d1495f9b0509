#include "patch/patch.h"

#include "base/error.h"
#include "base/files.h"
#include "base/locations.h"
#include "base/text.h"

namespace proj_ign::patch {
namespace fs = std::filesystem;

namespace {

// sql/checks.sql has the same limits, for those who apply the patch themselves.
constexpr double oldest_layout = 2;
constexpr double newest_layout = 7;
constexpr double newest_format = 2;

std::string in_quotes(const std::string& text) {
  std::string out = "'";
  for (const char letter : text) out.append(letter == '\'' ? 2 : 1, letter);
  return out + '\'';
}

void check_versions(const Database& database, const fs::path& file) {
  const std::string major = metadata(database, "DATABASE.LAYOUT.VERSION.MAJOR").value_or("?");
  const std::string minor = metadata(database, "DATABASE.LAYOUT.VERSION.MINOR").value_or("?");
  const double layout = parse_number(minor).value_or(0);
  if (major != "1" || layout < oldest_layout || layout > newest_layout) {
    throw DataError{
        file, tr("unknown layout {layout}, expected 1.{oldest} to 1.{newest} (PROJ 8.2 to 9.9): use one of "
                 "those, or a newer proj-ign",
                 {{"layout", cat(major, '.', minor)}, {"oldest", oldest_layout}, {"newest", newest_layout}})};
  }
  if (parse_number(metadata(database, "PROJ_IGN.FORMAT").value_or("0")).value_or(0) > newest_format) {
    throw DataError{file, tr("patched by a newer proj-ign: use that one, or start from PROJ's own proj.db")};
  }
}

}  // namespace

std::set<std::string> grids_at_hand() {
  std::set<std::string> names;
  for (const fs::path& folder : grid_folders()) {
    std::error_code absent;
    for (const auto& entry : fs::directory_iterator{folder, absent}) {
      if (const auto name = grid_of_portable_file(entry.path().filename().string())) names.insert(*name);
    }
  }
  return names;
}

std::string patch_sql() {
  std::string sql = cat("-- proj-ign ", PROJ_IGN_VERSION, ". Apply it to a copy of proj.db.\nBEGIN;\n",
                        "CREATE TEMP TABLE option AS SELECT ", in_quotes(PROJ_IGN_VERSION),
                        " AS version;\nCREATE TEMP TABLE installed (grid TEXT);\n");
  for (const std::string& name : grids_at_hand()) {
    sql += cat("INSERT INTO installed VALUES (", in_quotes(name), ");\n");
  }
  constexpr std::size_t max_bytes = 1U << 24U;
  return cat(sql, read_file(share_folder() / "registry.sql", max_bytes),
             "DROP TABLE IF EXISTS temp.option;\nDROP TABLE IF EXISTS temp.installed;\nCOMMIT;\n");
}

std::optional<std::string> metadata(const Database& database, std::string_view key) {
  const auto rows = database.query("SELECT value FROM metadata WHERE key = ?", {key});
  return rows.empty() ? std::nullopt : rows[0][0];
}

Database open_proj_database(const fs::path& file) {
  std::error_code error;
  if (!fs::is_regular_file(file, error)) {
    throw DataError{file, error ? tr("cannot open: {cause}", {{"cause", error.message()}})
                                : tr("not a file, expected a proj.db")};
  }
  Database database{file};
  if (database.query("SELECT 1 FROM sqlite_master WHERE name IN ('metadata', 'geodetic_crs')").size() != 2) {
    throw DataError{file, tr("not a PROJ database: it lacks the tables metadata and geodetic_crs")};
  }
  check_versions(database, file);
  const std::string soundness = database.query("PRAGMA quick_check(1)").at(0).at(0).value_or("");
  if (soundness != "ok") throw DataError{file, tr("damaged: {cause}", {{"cause", soundness}})};
  return database;
}

std::string patched_copy(const fs::path& file, const std::string& sql) {
  Database copy = open_proj_database(file).copy();
  try {
    copy.execute(sql);
  } catch (const DataError& error) {
    throw DataError{tr("{cause} (while patching a copy: it is not a whole proj.db, with IGNF)",
                       {{"cause", error.what()}})};
  }
  return copy.bytes();
}

}  // namespace proj_ign::patch
