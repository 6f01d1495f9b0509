#include "commands/command.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <cstdio>
#include <iostream>
#include <utility>

#include "base/error.h"
#include "base/language.h"
#include "base/text.h"

namespace proj_ign::commands {
namespace {

constexpr int bad_data = 1;
constexpr int bad_usage = 2;

int report(const std::string& message, int status) {
  note(message);
  return status;
}

bool speak_as_asked() noexcept {
  try {
    speak(language_of_environment());
    return true;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "proj-ign: %s\n", error.what());
    return false;
  }
}

/// Before main(), which words its summary first of all.
[[maybe_unused]] const bool speaks = speak_as_asked();

/// CLI11's own sentences.
constexpr std::array parse_errors{translatable("{option} is required"),
                                  translatable("The following argument was not expected: {words}"),
                                  translatable("The following arguments were not expected: {words}"),
                                  translatable("{option}: {value} not in {choices}"),
                                  translatable("{option}: {number} required {placeholder} missing"),
                                  translatable("{option}: At Most {limit} required but received {number}"),
                                  translatable("{option}: At least {limit} required but received {number}"),
                                  translatable("Could not convert: {option} = {value}")};

/// Subcommands inherit all this.
void word_help(CLI::App& app) {
  app.set_help_flag("-h,--help", tr("Print this help message and exit"));
  app.group(tr("Subcommands"));
  for (const char* label :
       {translatable("Usage"), translatable("Positionals"), translatable("SUBCOMMAND"),
        translatable("REQUIRED"), translatable("TEXT"), translatable("NUMBER"), translatable("FILE"),
        translatable("DIR"), translatable("NAME"), translatable("CRS"), translatable("COLUMN"),
        translatable("LINES"), translatable("DEGREES"), translatable("DATUM"), translatable("OUT"),
        translatable("WEST,SOUTH,EAST,NORTH")})
    app.get_formatter()->label(label, tr(label));
}

int parse_and_run(CLI::App& app, int argc, const char* const* argv, const Command::Action& chosen) {
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    throw UsageError{tr("{cause} (see --help)", {{"cause", retold(error.what(), parse_errors)}})};
  }
  if (chosen) return chosen();
  std::cerr << app.help();
  return bad_usage;
}

}  // namespace

void print(const std::string& line) { std::cout << line << '\n'; }

void note(const std::string& line) { std::cerr << cat("proj-ign: ", line, '\n'); }

Option& Option::one_at_a_time() {
  option_->allow_extra_args(false);
  return *this;
}

Option& Option::required() {
  option_->required();
  return *this;
}

Option& Option::shown_as(const std::string& placeholder) {
  option_->type_name(placeholder);
  return *this;
}

Option& Option::one_of(const std::vector<std::string>& choices) {
  option_->check(CLI::IsMember(choices))->type_name("");
  return *this;
}

Command Command::subcommand(const std::string& name, const std::string& summary) {
  app_->require_subcommand(0, 1);
  return {app_->add_subcommand(name, summary)->footer(""), chosen_};
}

void Command::example(const std::string& lines) { app_->footer(cat(tr("Example:"), "\n  ", lines)); }

void Command::flag(const std::string& names, bool& value, const std::string& help) {
  app_->add_flag(names, value, help);
}

Option Command::option(const std::string& names, std::string& value, const std::string& help) {
  return Option{app_->add_option(names, value, help)};
}

Option Command::option(const std::string& names, std::vector<std::string>& values, const std::string& help) {
  return Option{app_->add_option(names, values, help)};
}

Option Command::option(const std::string& names, std::optional<double>& value, const std::string& help) {
  const auto store = [&value, names](const std::string& text) {
    value = parse_number(text);
    if (!value)
      throw UsageError{tr("{option}: '{text}' is not a number", {{"option", names}, {"text", text}})};
  };
  return Option{app_->add_option_function<std::string>(names, store, help)->type_name("NUMBER")};
}

Option Command::option(const std::string& names, std::optional<int>& value, const std::string& help) {
  const auto store = [&value](int number) { value = number; };
  return Option{app_->add_option_function<int>(names, store, help)};
}

void Command::version(const std::string& number) {
  app_->set_version_flag("--version", app_->get_name() + ' ' + number,
                         tr("Display program version information and exit"));
}

void Command::action(Action action) {
  // Callbacks run from the innermost command outwards, and the innermost is the one asked for.
  app_->callback([chosen = chosen_, action = std::move(action)] {
    if (!*chosen) *chosen = action;
  });
}

int Command::main(const std::string& name, const std::string& summary, int argc, const char* const* argv,
                  const std::function<void(Command&)>& define) {
  try {
    // JSON is for programs, and holds sentences.
    if (std::find(argv, argv + argc, std::string_view{"--json"}) != argv + argc) speak("en");
    CLI::App app{summary, name};
    word_help(app);
    Action chosen;
    Command root{&app, &chosen};
    define(root);
    const int status = parse_and_run(app, argc, argv, chosen);
    if (!std::cout.flush() || std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      return report(tr("cannot write to standard output"), bad_data);
    }
    return status;
  } catch (const UsageError& error) {
    return report(error.what(), bad_usage);
  } catch (const std::exception& error) {
    return report(error.what(), bad_data);
  }
}

}  // namespace proj_ign::commands
