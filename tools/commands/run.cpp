// proj-ign run, and proj-ign env
#include <iostream>
#include <memory>
#include <system_error>

#include "base/os.h"
#include "commands/commands.h"
#include "patch/environment.h"

namespace proj_ign::commands {
namespace {

using namespace patch;

struct RunOptions {
  bool portable = false;
  /// Stands for the program in --help.
  std::vector<std::string> placeholder;
};

Environment environment_with_warning(const std::string& command, bool portable) {
  if (const auto database = overriding_database()) {
    note(tr("warning: PROJ opens {file} ahead of ours, and so will not give IGN's answers: move it away",
            {{"file", *database}}));
  }
  const StockData stock = stock_data_for(command);
  return environment_for(stock, !portable);
}

int run(const RunOptions& options, char** program) {
  if (*program != nullptr && std::string_view{*program} == "--") ++program;
  if (*program == nullptr)
    throw UsageError{tr("run needs a program, as in `proj-ign run -- cs2cs` (see --help)")};
  enter(environment_with_warning(*program, options.portable));
  const std::error_code error = os::become(*program, program);

  // A shell's statuses, which the command's own cannot be mistaken for.
  constexpr int cannot_run = 126;
  constexpr int not_found = 127;
  note(cat(*program, ": ", tr("cannot run: {cause}", {{"cause", error.message()}})));
  return error == std::errc::no_such_file_or_directory ? not_found : cannot_run;
}

std::string shell_quoted(const std::string& text) {
  std::string out = "'";
  for (const char letter : text) out += letter == '\'' ? std::string{"'\\''"} : std::string{letter};
  return out + '\'';
}

int print_exports(const RunOptions& options) {
  for (const auto& [name, value] : environment_with_warning("cs2cs", options.portable)) {
    std::cout << "export " << name << '=' << shell_quoted(value) << '\n';
  }
  return 0;
}

}  // namespace

int own_word_count(int argc, char** argv) {
  if (argc < 2 || std::string_view{argv[1]} != "run") return argc;
  int count = 2;
  while (count < argc && *argv[count] == '-' && std::string_view{argv[count]} != "--") ++count;
  return count;
}

void add_run(Command& parent, char** program) {
  const auto options = std::make_shared<RunOptions>();
  Command command =
      parent.subcommand("run", tr("Run any PROJ client with IGN's answers; its exit status is ours"));
  add_portable_flag(command, options->portable);
  command.option("CMD", options->placeholder, tr("The program and its arguments")).shown_as("");
  command.example("echo 95655.15 2398672.67 | proj-ign run -- cs2cs -f %.4f EPSG:27572 EPSG:2154");
  command.action([options, program] { return run(*options, program); });
}

void add_env(Command& parent) {
  const auto options = std::make_shared<RunOptions>();
  Command command =
      parent.subcommand("env", tr("Print what `run` sets, as shell exports, for the PROJ of cs2cs"));
  add_portable_flag(command, options->portable);
  command.example("eval \"$(proj-ign env)\"");
  command.action([options] { return print_exports(*options); });
}

}  // namespace proj_ign::commands
