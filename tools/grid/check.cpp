// proj-ign grid check
#include <filesystem>
#include <memory>

#include "base/text.h"
#include "grid/catalogue.h"
#include "grid/commands.h"
#include "grid/console.h"
#include "grid/figures.h"
#include "grid/input.h"
#include "grid/rules.h"

namespace proj_ign {
namespace {

std::string counted(std::size_t count, std::string_view noun) {
  return cat(count, ' ', noun, count == 1 ? "" : "s");
}

/// A slip too small to be a spike still shows in a grid whose published values are known.
void check_edition(const std::string& path, const Grid& grid, const Catalogue& catalogue,
                   Findings& findings) {
  const CatalogueEntry* entry = entry_named(catalogue, std::filesystem::path{path}.stem());
  if (entry == nullptr || entry->fingerprints.empty() || !entry->fits(grid)) return;
  if (const std::string found = fingerprint(grid); !entry->has_edition(found)) {
    findings.warning({}, cat("named like ", entry->name, ", but without its published values"),
                     "fingerprint " + found, entry->fingerprints);
  }
}

/// Tells whether the file is free of errors.
bool check(const std::string& path, const Catalogue& catalogue) {
  Findings findings{path, Findings::Mode::collect};
  std::string unlisted_error;
  try {
    const GridFile file = open_grid(path, findings);
    check_content(file, findings);
    if (findings.errors() == 0) check_edition(path, file.first(), catalogue, findings);
  } catch (const GridError& error) {
    // A fault of the .xml is among that file's findings, not these.
    if (findings.errors() == 0) unlisted_error = error.what();
  } catch (const DataError& error) {
    unlisted_error = error.what();
  }
  for (const Finding& finding : findings.listed()) {
    print(finding.message(path, finding.severity == Severity::error ? "error" : "warning"));
  }
  if (!unlisted_error.empty()) note(unlisted_error);
  const std::size_t errors = findings.errors() + (unlisted_error.empty() ? 0 : 1);
  const bool all_listed = findings.listed().size() == findings.errors() + findings.warnings();
  print(cat(path, errors == 0 ? ": sound, " : ": NOT sound, ",
            errors == 0 ? "" : counted(errors, "error") + ", ", counted(findings.warnings(), "warning"),
            all_listed ? "" : cat(" (", findings.listed().size(), " listed)")));
  return errors == 0;
}

}  // namespace

void add_check(Command& parent) {
  const auto files = std::make_shared<std::vector<std::string>>();
  Command command = parent.subcommand("check", "List what is wrong with grids; the status is 1 on an error");
  command.option("FILE", *files, "Grids in any known format").required().shown_as("");
  command.example("proj-ign grid check ntf_r93.gsb RAF20.tac");
  command.action([files] {
    const Catalogue catalogue = read_catalogue();
    bool sound = true;
    for (const std::string& path : without_settings_files(*files)) sound = check(path, catalogue) && sound;
    return sound ? 0 : 1;
  });
}

}  // namespace proj_ign
