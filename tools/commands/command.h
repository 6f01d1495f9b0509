// Command lines, through CLI11. Its header takes longer to compile than the rest of a subcommand, so only
// command.cpp includes it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace proj_ign::commands {

/// One line, on standard output or on standard error.
void print(const std::string& line);
void note(const std::string& line);

/// With --json, an error is JSON too.
template <class Facts>
int with_json_errors(bool json, const std::function<int()>& action) {
  try {
    return action();
  } catch (const std::exception& error) {
    Facts facts;
    facts.text("error", error.what());
    if (json) print(facts.json());
    throw;
  }
}

class Option {
 public:
  explicit Option(CLI::Option* option) : option_{option} {}
  Option& required();
  /// How the value is shown in --help.
  Option& shown_as(const std::string& placeholder);
  Option& one_of(const std::vector<std::string>& choices);
  /// Of a list: each value follows the option anew.
  Option& one_at_a_time();

 private:
  CLI::Option* option_;
};

/// A command or subcommand. Names are as in CLI11: "-o,--output", or "FILE" for a positional argument.
/// The variables that options are bound to must live until the action has run.
class Command {
 public:
  using Action = std::function<int()>;

  Command subcommand(const std::string& name, const std::string& summary);
  /// Shown at the end of --help.
  void example(const std::string& lines);

  void flag(const std::string& names, bool& value, const std::string& help);
  Option option(const std::string& names, std::string& value, const std::string& help);
  Option option(const std::string& names, std::vector<std::string>& values, const std::string& help);
  Option option(const std::string& names, std::optional<double>& value, const std::string& help);
  Option option(const std::string& names, std::optional<int>& value, const std::string& help);

  void version(const std::string& number);

  /// What the command does; its result is the exit status.
  void action(Action action);

  /// Runs a program: `define` declares its commands, and the one asked for is run. Errors are printed here:
  /// bad usage exits with 2, and any other exception or a failed write to standard output with 1.
  static int main(const std::string& name, const std::string& summary, int argc, const char* const* argv,
                  const std::function<void(Command&)>& define);

 private:
  Command(CLI::App* app, Action* chosen) : app_{app}, chosen_{chosen} {}
  CLI::App* app_;
  Action* chosen_;
};

}  // namespace proj_ign::commands
