#include "grids/check.h"

#include <filesystem>

#include "grid/figures.h"
#include "grids/catalogue.h"
#include "grids/input.h"
#include "grids/rules.h"

namespace proj_ign::grids {
namespace {

/// A slip too small to be a spike still shows in a grid whose published values are known.
void check_edition(const std::string& path, const Grid& grid, Findings& findings) {
  const PublishedGrid* entry = published_as(std::filesystem::path{path}.stem());
  if (entry == nullptr || entry->fingerprints.empty() || !has_nodes_of(grid, *entry)) return;
  if (const std::string found = fingerprint(grid); !is_edition_of(found, *entry)) {
    findings.warning({}, tr("named like {name}, but without its published values", {{"name", entry->name}}),
                     tr("fingerprint {found}", {{"found", found}}), cat(entry->fingerprints));
  }
}

}  // namespace

Checked check(const std::string& path) {
  Checked checked{Findings{path, Findings::Mode::collect}};
  Findings& findings = checked.findings;
  try {
    const GridFile file = open_grid(path, findings);
    check_content(file, findings);
    if (findings.errors() == 0) check_edition(path, file.first(), findings);
  } catch (const GridError& error) {
    // A fault of the .xml is among that file's findings, not these.
    if (findings.errors() == 0) checked.other_error = error.what();
  } catch (const DataError& error) {
    checked.other_error = error.what();
  }
  return checked;
}

}  // namespace proj_ign::grids
