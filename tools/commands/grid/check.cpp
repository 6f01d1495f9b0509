// proj-ign grid check
#include <memory>

#include "commands/grid/commands.h"
#include "grids/check.h"
#include "grids/input.h"

namespace proj_ign::commands {
namespace {

using namespace grids;

/// Tells whether the file is free of errors.
bool run_check(const std::string& path) {
  const Checked checked = check(path);
  const Findings& findings = checked.findings;
  for (const Finding& finding : findings.listed())
    print(finding.message(path, finding.severity == Severity::error ? tr("error") : tr("warning")));
  if (!checked.other_error.empty()) note(checked.other_error);
  const Argument warnings{"warnings", trn("{count} warning", "{count} warnings", findings.warnings())};
  const bool all_listed = findings.listed().size() == findings.errors() + findings.warnings();
  print(cat(path, ": ",
            checked.errors() == 0
                ? tr("sound, {warnings}", {warnings})
                : trn("NOT sound, {count} error, {warnings}", "NOT sound, {count} errors, {warnings}",
                      checked.errors(), {warnings}),
            all_listed ? "" : ' ' + tr("({number} listed)", {{"number", findings.listed().size()}})));
  return checked.errors() == 0;
}

}  // namespace

void add_check(Command& parent) {
  const auto files = std::make_shared<std::vector<std::string>>();
  Command command =
      parent.subcommand("check", tr("List what is wrong with grids; the status is 1 on an error"));
  command.option("FILE", *files, tr("Grids in any known format")).required().shown_as("");
  command.example("proj-ign grid check ntf_r93.gsb RAF20.tac");
  command.action([files] {
    bool sound = true;
    for (const std::string& path : without_settings_files(*files)) sound = run_check(path) && sound;
    return sound ? 0 : 1;
  });
}

}  // namespace proj_ign::commands
