#include "points/convert.h"

#include "base/error.h"
#include "points/rewrite/circe_blocks.h"
#include "points/rewrite/journal.h"
#include "points/rewrite/ordered_work.h"
#include "route/names.h"

namespace proj_ign::points {
namespace {

void check(const Settings& settings) {
  for (const auto& epoch : {settings.epoch, settings.to_epoch}) {
    if (epoch && !is_epoch(*epoch))
      throw UsageError{
          tr("{epoch} is not an epoch: a decimal year between 1900 and 2100", {{"epoch", *epoch}})};
  }
  if (!(settings.resolution >= 1e-6 && settings.resolution <= 1000))
    throw UsageError{tr("--resolution is in metres, from 0.000001 to 1000")};
  if (!settings.columns.empty() && !settings.format.empty())
    throw UsageError{tr("give --columns or --format, not both")};
}

void refuse_other_formats(const Opening& opening) {
  const std::string start = lower(trim(opening.text.substr(0, 1000)));
  const bool is_markup = start.starts_with("<?xml") || start.starts_with("<gpx") || start.starts_with("<kml");
  if (is_markup || (start.starts_with('{') && start.find("\"feature") != std::string::npos))
    refuse_dataset(opening.file);
}

void convert_lines(const Settings& settings, const Opening& opening, TextInput& input, TextOutput& out,
                   Journal& journal, route::Elsewhere& elsewhere) {
  const auto source =
      settings.from.empty() ? std::nullopt : std::optional{route::crs_named(settings.from, elsewhere)};
  const Job job{settings, source,           route::crs_named(settings.to, elsewhere),
                opening,  input.encoding(), journal.hints(),
                elsewhere};
  journal.begin(job, opening.first_line + job.layout().preamble_lines);
  out.write(rewritten_preamble(job.layout(), job.style()));
  input.skip(job.layout().preamble.size());

  struct Work : Batch {
    std::optional<double> progress;
  };
  run_in_order<Work>(
      settings.threads,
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
  journal.end();
}

}  // namespace

void refuse_dataset(const std::string& file) {
  throw DataError{file, tr("this is a layer, such as GPX or KML, and not a list of points: convert it with "
                           "`proj-ign migrate`")};
}

Outcome convert(const Settings& settings, Source& source, Sink& sink, Observer& observer,
                route::Elsewhere& elsewhere) {
  check(settings);
  TextInput input{source, settings.encoding};
  TextOutput out{sink, input};
  for (std::size_t lines = settings.skipped_lines; lines > 0;) {
    const std::string text = input.take_lines(lines);
    if (text.empty()) break;
    out.write(text);
  }
  const Opening opening{input.name(), input.opening(), settings.skipped_lines + 1};
  refuse_other_formats(opening);
  Journal journal{opening.file, settings, observer};
  if (has_circe_blocks(opening.text)) {
    convert_circe_blocks(settings, input, out, journal, elsewhere);
  } else {
    convert_lines(settings, opening, input, out, journal, elsewhere);
  }
  return journal.outcome();
}

}  // namespace proj_ign::points
