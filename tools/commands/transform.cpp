// proj-ign transform
#include <chrono>
#include <cstdio>
#include <utility>

#include "base/files.h"
#include "commands/command.h"
#include "identify/identify.h"
#include "points/report/account.h"
#include "points/report/report.h"
#include "points/sheets/any_file.h"
#include "points/text/file_source.h"
#include "report/checksum.h"

namespace proj_ign::commands {
namespace {

/// Past this many, reading and writing set the pace.
constexpr unsigned max_threads = 8;

struct Options {
  points::Settings settings;
  std::string input = "-";
  std::string output;
  std::string report;
  std::string title;
  std::string reference;
  bool json = false;
  // As they are typed.
  std::string separator, decimal, encoding, from_unit, to_unit, order;
  std::optional<int> skip;
  std::optional<double> resolution;
};

std::string uncapitalised(const std::string& word) {
  return word.starts_with("É") ? "é" + word.substr(2) : lower(word);
}

/// Tells the user on standard error, in as few writes as a file of bad lines allows.
class Narrator final : public points::Observer {
 public:
  ~Narrator() override { flush(shows_progress_ ? erase_line : ""); }

  void began(const points::Passage& passage) override {
    const Argument target{"target", passage.request.target.label()};
    tell(passage.has_system_per_row
             ? tr("from the system of each row to {target}", {target})
             : tr("from {source} to {target}", {{"source", passage.request.source.label()}, target}));
    for (const auto& fact : reading_of(passage, true))
      tell(tr("{subject}: {fact}", {{"subject", uncapitalised(fact[0])}, {"fact", fact[1]}}));
  }
  void refused(const std::string& file, const points::RefusedLine& line) override {
    say(cat(file, ':', line.line, ": ", line.cause));
  }
  void advanced(std::size_t lines, std::optional<double> share) override {
    const auto now = std::chrono::steady_clock::now();
    const bool is_due = on_terminal_ && now >= next_progress_;
    flush(is_due ? cat(erase_line, "proj-ign: ", share ? fixed(100 * *share, 0) + " %, " : "",
                       trn("{count} line", "{count} lines", lines))
                 : "");
    shows_progress_ = shows_progress_ || is_due;
    if (is_due) next_progress_ = now + interval;
  }
  void ended(const points::Passage& passage) override {
    for (const auto& use : passage.operations)
      tell(tr("route: {summary}", {{"summary", points::summary_of(use.operation)}}));
  }
  void noted(const points::Note& note) override { tell(note.with_remedy()); }
  void tell(const std::string& message) {
    say(message);
    flush("");
  }

  void show_no_progress() { on_terminal_ = false; }

 private:
  static constexpr std::string_view erase_line = "\r\x1B[K";
  static constexpr std::chrono::milliseconds interval{250};

  void say(const std::string& message) {
    unsaid_ += cat(std::exchange(shows_progress_, false) ? erase_line : "", "proj-ign: ", message, '\n');
  }
  void flush(std::string_view more) { std::fputs(cat(std::exchange(unsaid_, {}), more).c_str(), stderr); }

  std::string unsaid_;
  bool on_terminal_ = os::File{os::Standard::error}.is_terminal();
  bool shows_progress_ = false;
  std::chrono::steady_clock::time_point next_progress_ = std::chrono::steady_clock::now() + interval;
};

/// For --json.
class NoteTaker final : public points::Observer {
 public:
  void began(const points::Passage& passage) override {
    for (const points::Note& note : passage.layout.notes) noted(note);
  }
  void noted(const points::Note& note) override { notes.push_back(note.with_remedy()); }
  std::vector<std::string> notes;
};

class SummedSource final : public points::FileSource {
 public:
  using FileSource::FileSource;
  std::size_t read(char* bytes, std::size_t most) override {
    const std::size_t got = FileSource::read(bytes, most);
    if (sum) sum->add({bytes, got});
    return got;
  }
  std::optional<report::Sha256> sum;
};

points::Settings settings_of(const Options& options) {
  points::Settings settings = options.settings;
  if (!options.separator.empty())
    settings.separator = options.separator == "tab"     ? '\t'
                         : options.separator == "space" ? ' '
                                                        : options.separator[0];
  if (!options.decimal.empty()) settings.decimal = options.decimal[0];
  if (!options.order.empty()) settings.has_y_first = options.order == "yx";
  settings.encoding = encoding_named(options.encoding);
  if (!options.encoding.empty() && !settings.encoding)
    throw UsageError{tr("--encoding takes UTF-8, UTF-16LE, UTF-16BE or Windows-1252")};
  if (options.skip.value_or(0) < 0) throw UsageError{tr("--skip takes a number of lines")};
  settings.skipped_lines = static_cast<std::size_t>(options.skip.value_or(0));
  settings.from_unit = points::unit_named(options.from_unit);
  settings.to_unit = points::unit_named(options.to_unit);
  settings.resolution = options.resolution.value_or(settings.resolution);
  settings.has_report = !options.report.empty();
  if (!settings.has_report && !(options.title + options.reference).empty())
    throw UsageError{tr("--title and --job are for the report: give --report too")};
  settings.threads = std::min(os::core_count(), max_threads);
  return settings;
}

void refuse_overwriting(const Options& options, const os::File& input, const os::File& standard_output,
                        bool to_file) {
  if (input.is(standard_output) || input.is(options.output) || input.is(options.report))
    throw UsageError{tr("{file} would be overwritten: write to another file", {{"file", input.name()}})};
  const bool share =
      to_file ? same_place(options.output, options.report) : standard_output.is(options.report);
  std::error_code ignored;
  if (share && !std::filesystem::is_character_file(options.report, ignored))
    throw UsageError{tr("the output and the report are the same file")};
  for (const std::string& written : {options.output, options.report}) {
    for (const std::string& definition : {options.settings.from, options.settings.to}) {
      if (std::filesystem::is_regular_file(written, ignored) && same_place(written, definition))
        throw UsageError{tr("{file} would be overwritten: write to another file", {{"file", written}})};
    }
  }
}

int transform(const Options& options) {
  points::Settings settings = settings_of(options);
  SummedSource source{options.input == "-" ? os::File{os::Standard::input}
                                           : os::File::to_read(options.input)};
  os::File standard_output{os::Standard::output};
  const bool to_file = !options.output.empty() && options.output != "-";
  refuse_overwriting(options, source.file(), standard_output, to_file);
  const auto output = to_file ? std::make_unique<os::OutputFile>(options.output) : nullptr;
  const auto report = options.report.empty() ? nullptr : std::make_unique<os::OutputFile>(options.report);
  if (report) source.sum.emplace();
  settings.keeps_points = options.json && !to_file;

  Narrator narrator;
  NoteTaker taker;
  points::Observer& observer = options.json ? static_cast<points::Observer&>(taker) : narrator;
  if (source.is_typed()) narrator.show_no_progress();
  points::MemorySink memory;
  points::FunctionSink sink{[&](std::string_view bytes) {
    output ? output->write(bytes) : options.json ? memory.write(bytes) : standard_output.write(bytes);
  }};
  identify::Systems systems{[&](const std::string& reason) { observer.noted({reason}); }};
  const points::Outcome outcome =
      convert_any(settings, source, sink, to_file ? options.output : "", observer, systems);
  if (output) output->commit();
  if (report && source.sum) {
    report->write(html_of(
        outcome, {source.name(), source.sum->text(), to_file ? options.output : standard_output.name(),
                  os::date_and_time(), options.title, options.reference}));
    report->commit();
  }

  if (options.json) {
    report::Facts facts = facts_of(outcome);
    facts.texts("notes", taker.notes);
    std::string_view bytes = memory.bytes;
    const Encoding encoding = outcome.passages.at(0).encoding;
    facts.text("output", is_utf16(encoding) ? recode(bytes, encoding, Encoding::utf8) : memory.bytes);
    print(facts.json());
  } else {
    narrator.tell(cat(totals_of(outcome), outcome.refused > 0 && !settings.appends
                                              ? ". " + tr("Refused coordinates are marked with *")
                                              : ""));
  }
  return outcome.refused > 0 || !outcome.losses.empty() ? 1 : 0;
}

void declare(Command& command, Options& options) {
  points::Settings& settings = options.settings;
  command.option("IN", options.input, tr("The point file or workbook; standard input by default"))
      .shown_as("FILE");
  command
      .option(
          "--from", settings.from,
          tr("The file's system: a code, a name or a .prj; then +ALTITUDES, or +h for ellipsoidal heights"))
      .shown_as("CRS");
  command.option("--from-column", settings.system_column, tr("The column that gives each row's own system"))
      .shown_as("COLUMN");
  command.option("--to", settings.to, tr("The system wanted; cc for the CC zone of the points"))
      .shown_as("CRS")
      .required();
  command
      .option("-o,--output", options.output,
              tr("In the input's format, text, .xlsx or .ods; standard output by default"))
      .shown_as("FILE");
  command.flag("--append", settings.appends,
               tr("Keep the old coordinates, and add the new ones at the end of each row"));
  command.option("--report", options.report, tr("Write a printable HTML report")).shown_as("FILE");
  command.option("--title", options.title, tr("The title of the report")).shown_as("TEXT");
  command.option("--job", options.reference, tr("The reference of the job, for the report")).shown_as("TEXT");
  command.flag("--json", options.json, tr("Print the outcome as JSON; without -o, it holds the points too"));
  command.flag("--precision", settings.with_precision,
               tr("Add Circé's horizontal and vertical precision classes"));
  command.flag("--factors", settings.with_factors,
               tr("Add the meridian convergence (degrees) and the linear alteration (mm/km)"));
  command.option("--to-unit", options.to_unit, tr("By default the system's own"))
      .one_of(points::unit_names());
  command.option("--resolution", options.resolution, tr("In metres; 0.0001 by default"));
  command.option("--epoch", settings.epoch, tr("The epoch of the ITRF coordinates, as a decimal year"));
  command.option("--epoch-column", settings.epoch_column, tr("The column that holds it")).shown_as("COLUMN");
  command.option("--to-epoch", settings.to_epoch, tr("Move ITRF coordinates to this epoch"));
  command
      .option("--columns", settings.columns,
              tr("The easting or longitude, the northing or latitude, and any height, by numbers from 1 or "
                 "by names. An angle in several cells is 2+3+4. Repeat it for each point of a row"))
      .shown_as("X,Y[,Z]")
      .one_at_a_time();
  command
      .option("--order", options.order,
              tr("For both coordinates in one cell: yx if the latitude or the northing is first"))
      .one_of({"xy", "yx"});
  command
      .option("--format", settings.format, tr("The columns as Circé describes them, such as ILPH.METERS.DMS"))
      .shown_as("FORMAT");
  command.option("--from-unit", options.from_unit, tr("By default the header's, or the system's own"))
      .one_of(points::unit_names());
  command.option("--separator", options.separator, tr("Between cells"))
      .one_of({"space", "tab", ";", ",", "|"});
  command.option("--decimal", options.decimal, tr("The decimal mark")).one_of({".", ","});
  command.option("--encoding", options.encoding, tr("UTF-8, UTF-16LE, UTF-16BE or Windows-1252"))
      .shown_as("NAME");
  command.option("--skip", options.skip, tr("Copy this many first lines as they are")).shown_as("LINES");
  command.example(
      "proj-ign transform --from \"Lambert 2 étendu\" --to lambert93 survey.csv -o survey-l93.csv");
}

}  // namespace
}  // namespace proj_ign::commands

int main(int argc, char** argv) {
  using namespace proj_ign;
  using namespace commands;
  Options options;
  return Command::main("proj-ign transform", tr("Convert a file of points, as it is, to another system"),
                       argc, argv, [&](Command& root) {
                         declare(root, options);
                         root.action([&] {
                           return with_json_errors<report::Facts>(options.json,
                                                                  [&] { return transform(options); });
                         });
                       });
}
