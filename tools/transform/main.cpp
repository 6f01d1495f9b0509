#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <thread>

#include "base/error.h"
#include "base/files.h"
#include "transform/circe_blocks.h"
#include "transform/journal.h"
#include "transform/ordered_work.h"

namespace proj_ign {
namespace {

/// Past this many, reading and writing set the pace.
constexpr unsigned max_threads = 8;

bool same_place(const std::string& a, const std::string& b) {
  namespace fs = std::filesystem;
  if (a.empty() || b.empty()) return false;
  std::error_code ignored;
  if (fs::exists(a, ignored)) return fs::is_regular_file(a, ignored) && fs::equivalent(a, b, ignored);
  return fs::weakly_canonical(fs::absolute(a), ignored) == fs::weakly_canonical(fs::absolute(b), ignored);
}

void refuse_overwriting(const Options& options, const TextInput& input) {
  const bool to_stdout = options.output.empty() || options.output == "-";
  if ((to_stdout ? input.is_same_file(STDOUT_FILENO) : input.is_same_file(options.output)) ||
      input.is_same_file(options.report)) {
    throw UsageError{cat(input.name(), " would be overwritten: write to another file")};
  }
  if (same_place(options.output, options.report))
    throw UsageError{"the output and the report are the same file"};
}

void convert_stream(const Options& options, TextInput& input, Destination& out, Journal& journal,
                    Hints& hints) {
  if (options.from.empty()) throw UsageError{"--from is required (see --help)"};
  const Job job{options,      crs_named(options.from), crs_named(options.to),
                input.name(), input.sample(),          input.encoding(),
                hints};
  journal.begin(job, job.layout().preamble_lines + 1);
  out.write_text(job.writer().preamble());
  input.skip(job.layout().preamble.size());

  struct Work : Batch {
    std::optional<double> progress;
  };
  run_in_order<Work>(
      std::clamp(std::thread::hardware_concurrency(), 1U, max_threads),
      [&](Work& work) {
        const bool more = input.next_block(job.layout().dialect, work.input);
        work.progress = input.progress();
        return more;
      },
      [&](Work& work) { job.convert(work); },
      [&](const Work& work) {
        journal.record(job, work, work.progress);
        out.write(work.output);
      });
  journal.end(job);
}

int transform(const Options& options) {
  check_options(options);
  TextInput input{options.input, encoding_named(options.encoding)};
  refuse_overwriting(options, input);
  Destination out{options.output, input};
  std::optional<OutputFile> report_file;
  if (!options.report.empty()) report_file.emplace(options.report);

  Hints hints;
  Journal journal{input.name(), hints, report_file.has_value()};
  if (!has_circe_blocks(input.sample())) {
    convert_stream(options, input, out, journal, hints);
  } else {
    convert_circe_blocks(options, input, out, journal, hints);
  }
  out.commit();
  Report& report = journal.finish();
  if (report_file) {
    report.title = "Transformation of " + std::filesystem::path{input.name()}.filename().string();
    report.sections.insert(
        report.sections.begin(),
        {"Files",
         {{"Input", input.name()}, {"Output", options.output.empty() ? "standard output" : options.output}}});
    report_file->write(html_of(report));
    report_file->commit();
  }
  return report.refused > 0 ? 1 : 0;
}

}  // namespace
}  // namespace proj_ign

int main(int argc, char** argv) {
  using namespace proj_ign;
  Options options;
  return Command::main("proj-ign transform", "Convert a file of points, as it is, to another system", argc,
                       argv, [&](Command& root) {
                         declare_options(root, options);
                         root.action([&] { return transform(options); });
                       });
}
