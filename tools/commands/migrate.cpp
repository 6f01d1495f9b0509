// proj-ign migrate
#include "migrate/migrate.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <map>
#include <utility>

#include "base/os.h"
#include "base/wording.h"
#include "commands/command.h"
#include "report/facts.h"

namespace proj_ign::commands {
namespace {

using migrate::Status;

/// Past this many, the disk sets the pace.
constexpr int max_default_jobs = 8;
constexpr int max_jobs = 64;

const std::map<std::string, datasets::Resampling> resamplings{{"nearest", datasets::Resampling::nearest},
                                                              {"bilinear", datasets::Resampling::bilinear},
                                                              {"cubic", datasets::Resampling::cubic}};

struct Options {
  migrate::Settings settings;
  std::string source, destination, near, resampling;
  std::optional<int> jobs;
  bool json = false;
};

/// Names what is left out or lost as it happens, above a progress bar on a terminal. With --json, it gives
/// the progress alone.
class Progress final : public migrate::Observer {
 public:
  explicit Progress(const Options& options) : options_{options} {}
  ~Progress() override { erase_bar(); }

  void advanced(std::size_t done, std::size_t all, double share) override {
    constexpr double width = 30;
    const auto now = std::chrono::steady_clock::now();
    if (now < next_report_ && done < all) return;
    next_report_ = now + std::chrono::milliseconds{100};
    if (options_.json) {
      const std::string line = cat(R"({"event":"progress","done":)", done, R"(,"total":)", all,
                                   R"(,"share":)", rounded(share, 4), "}\n");
      std::fputs(line.c_str(), stderr);
    } else if (on_terminal_) {
      std::string bar(static_cast<std::size_t>(share * width), '#');
      bar.resize(static_cast<std::size_t>(width), '.');
      erase_bar();
      std::fputs(cat('[', bar, "] ", fixed(100 * share, 0), " %  ", done, '/', all).c_str(), stderr);
      shows_bar_ = true;
    }
  }

  void finished(const std::vector<migrate::Entry>& entries, bool by_earlier_run) override {
    resumed += by_earlier_run ? 1 : 0;
    if (options_.json) return;
    for (const migrate::Entry& entry : entries) {
      const Argument layer{"layer", title_of(entry)};
      if (entry.reason && entry.category == migrate::Category::earlier_result) {
        say(printable(entry.reason->text));
      } else if (entry.reason && !entry.is_complete() && !options_.settings.is_dry_run) {
        say(tr("{layer} is left out: {reason}", {layer, {"reason", printable(entry.reason->text)}}));
      }
      for (const Remark& loss : entry.losses)
        say(tr("{layer}: loss: {loss}", {layer, {"loss", printable(loss.text)}}));
      // An archive may have the same one a thousand times.
      for (const std::string& warning : entry.warnings) {
        if (++warnings_[warning] == 1)
          say(tr("{layer}: warning: {warning}", {layer, {"warning", printable(warning)}}));
      }
    }
  }

  void end() {
    erase_bar();
    for (const auto& [warning, count] : warnings_) {
      if (count > 1)
        note(trn("the same for {count} other layer: {warning}",
                 "the same for {count} other layers: {warning}", count - 1,
                 {{"warning", printable(warning)}}));
    }
  }

  std::size_t resumed = 0;

 private:
  void say(const std::string& line) {
    erase_bar();
    note(line);
  }
  void erase_bar() {
    if (std::exchange(shows_bar_, false)) std::fputs("\r\x1B[K", stderr);
  }

  const Options& options_;
  bool on_terminal_ = os::File{os::Standard::error}.is_terminal();
  bool shows_bar_ = false;
  std::chrono::steady_clock::time_point next_report_;
  std::map<std::string, std::size_t> warnings_;
};

std::string plan_of(const migrate::Entry& entry) {
  const Argument layer{"layer", title_of(entry)};
  if (entry.category == migrate::Category::earlier_result)
    return tr("{layer}: its earlier result, {file}, would stay", {layer, {"file", printable(entry.output)}});
  if (entry.status == Status::copied) return tr("{layer}: would be copied", {layer});
  if (entry.reason)
    return tr("{layer}: would be left out: {reason}", {layer, {"reason", printable(entry.reason->text)}});
  if (!entry.source_crs) return tr("{layer}: would be written again", {layer});
  return tr("{layer}: would go from {source} to {target}, in {file}",
            {layer,
             {"source", entry.source_crs.value_or(migrate::SystemName{}).name},
             {"target", entry.target_crs.value_or(migrate::SystemName{}).name},
             {"file", printable(entry.output)}});
}

int run(const Options& options) {
  migrate::Settings settings = options.settings;
  settings.source = options.source;
  settings.destination = options.destination;
  if (!options.near.empty()) settings.near.emplace(options.near);
  if (!options.resampling.empty()) settings.resampling = resamplings.at(options.resampling);
  const int jobs = options.jobs.value_or(std::min(static_cast<int>(os::core_count()), max_default_jobs));
  if (jobs < 1 || jobs > max_jobs)
    throw UsageError{tr("--jobs takes a number from 1 to {most}", {{"most", max_jobs}})};
  settings.threads = static_cast<unsigned>(jobs);

  Progress progress{options};
  const migrate::Record record = migrate::migrate(settings, progress);
  const int status = record.is_complete() ? 0 : 1;
  if (options.json) {
    print(record.json());
    return status;
  }
  progress.end();
  for (const std::string& warning : record.warnings) note(printable(warning));
  if (settings.is_dry_run) {
    for (const migrate::Entry& entry : record.entries) print(plan_of(entry));
  } else {
    note(record.totals());
  }
  if (progress.resumed > 0) {
    note(trn("{count} file was already done by an earlier run",
             "{count} files were already done by an earlier run", progress.resumed));
  }
  note(settings.is_dry_run ? tr("this was a dry run: nothing was written")
                           : tr("the record is {file}", {{"file", settings.destination / "migration.html"}}));
  return status;
}

void declare(Command& command, Options& options) {
  migrate::Settings& settings = options.settings;
  command.option("SOURCE", options.source, tr("A folder, or one dataset. It is never changed")).required();
  command.option("DESTINATION", options.destination, tr("The folder for the converted files and the record"))
      .required();
  command.option("--to", settings.to, tr("The system wanted, or cc for the CC zone of each layer"))
      .shown_as("CRS")
      .required();
  command
      .option("--near", options.near,
              tr("Where data without a definition lies: a département (24, 2A, Dordogne) or LON,LAT"))
      .shown_as("PLACE");
  command
      .option("--assume", settings.assumed,
              tr("The system of the files that define none, or of those that match a pattern"))
      .shown_as("[GLOB=]CRS")
      .one_at_a_time();
  command.option("--exclude", settings.excluded, tr("Files or folders that are not to be written"))
      .shown_as("GLOB")
      .one_at_a_time();
  command
      .option("--resampling", options.resampling,
              tr("How all the rasters are resampled. By default, it depends on their pixels"))
      .one_of({"nearest", "bilinear", "cubic"});
  command.flag("--json", options.json, tr("Print the record as JSON, and the progress as lines of JSON"));
  command.flag("--dry-run", settings.is_dry_run, tr("Print the plan, and write nothing"));
  command.option("--jobs", options.jobs, tr("How many files are converted at a time")).shown_as("N");
  command.example("proj-ign migrate archive archive-rgf93 --to lambert93 --near Dordogne");
}

}  // namespace
}  // namespace proj_ign::commands

int main(int argc, char** argv) {
  using namespace proj_ign;
  using namespace commands;
  Options options;
  return Command::main("proj-ign migrate", tr("Convert a folder of layers and rasters, and write a record"),
                       argc, argv, [&](Command& root) {
                         declare(root, options);
                         root.action([&] {
                           return with_json_errors<report::Facts>(options.json, [&] { return run(options); });
                         });
                       });
}
