#include "points/rewrite/list_conversion.h"

#include <algorithm>

#include "base/wording.h"
#include "points/layout/doubt.h"
#include "points/layout/system_column.h"
#include "points/rewrite/ordered_work.h"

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

}  // namespace

void copy_lines(TextInput& input, TextOutput& out, std::size_t lines) {
  for (std::string text; lines > 0 && !(text = input.take_lines(lines)).empty();) out.write(text);
}

ListConversion::ListConversion(const Settings& settings, Journal& journal, route::Elsewhere& elsewhere)
    : journal_{journal}, elsewhere_{elsewhere}, threads_{settings.threads} {
  check(settings);
  try {
    if (!settings.from.empty()) source_ = route::crs_named(settings.from, elsewhere);
  } catch (const route::AmbiguousName& doubt) {
    doubt_ = doubt;
  }
  const route::Crs target = route::target_named(settings.to, elsewhere);
  if (!route::asks_for_cc_zone(settings.to)) target_ = target;
}

/// The numbers may settle an ambiguous name, or what the file says of itself. None if each row names its
/// system.
std::optional<route::Crs> ListConversion::source_for(const Settings& settings, const Opening& opening) {
  if (source_ ||
      (!doubt_ && find_system_column(opening, settings.system_column, settings.separator, elsewhere_)))
    return source_;
  const std::vector<PointSet> sets = point_sets_in(opening, fits_, layout_options(settings, nullptr));
  if (sets.empty()) throw NoPoints{opening.file, tr("the file holds no points")};
  std::vector<route::Crs> candidates = doubt_ ? doubt_->candidates : stated_systems(sets[0]);
  std::erase_if(candidates, [&](const route::Crs& each) { return !place_of(sets, each.horizontal); });
  if (candidates.size() != 1)
    return doubt_ ? throw route::AmbiguousName{*doubt_} : std::optional<route::Crs>{};
  const Argument system{"system", candidates[0].label()};
  journal_.note({doubt_ ? tr("{name} is taken as {system}, the only one that the numbers fit",
                             {{"name", excerpt(settings.from)}, system})
                        : tr("the file names its system, and its numbers fit {system}", {system})});
  return candidates[0];
}

const Job& ListConversion::plan(const Settings& settings, TextInput& input, std::size_t first_line,
                                bool only_examines) {
  job_.reset();
  ListSampler& sampler = sampler_.emplace(input, first_line, only_examines);
  std::exception_ptr failure;
  do {
    const Opening opening = sampler.opening();
    try {
      const Job& job = job_.emplace(settings, source_for(settings, opening), target_, opening,
                                    input.encoding(), journal_.hints(), elsewhere_);
      if (!sampler.allows(job.layout().header)) continue;
      first_line_ = opening.first_line + job.layout().preamble_lines;
      target_ = job.style().target;
      return job;
    } catch (const NoPoints&) {
      if (!failure) failure = std::current_exception();
    }
  } while (!input.source().is_typed() && sampler.next());
  if (!source_ && settings.least_evidence == Evidence::none && settings.system_column.empty())
    throw UsageError{doubt_ ? doubt_->what() : tr("--from is required (see --help)")};
  if (!failure) throw NoPoints{input.name(), tr("the file holds no points")};
  std::rethrow_exception(failure);
}

void ListConversion::run(TextInput& input, TextOutput& out, const std::string& container) {
  if (!job_ || !sampler_) return;
  const Job& job = *job_;
  journal_.begin(job, input.source(), first_line_, container);
  copy_lines(input, out, sampler_->skipped_lines());
  std::size_t lines = job.layout().preamble_lines;
  while (lines > 0 && !input.take_lines(lines).empty()) {
  }
  out.write(rewritten_preamble(job.layout(), job.style()));

  struct Work : Batch {
    std::optional<double> progress;
  };
  run_in_order<Work>(
      threads_,
      [&](Work& work) {
        const bool more = input.next_block(job.layout().dialect, work.input);
        work.progress = input.progress();
        return more;
      },
      [&](Work& work) { job.convert(work); },
      [&](const Work& work) {
        journal_.record(job, work, work.progress);
        out.write(work.output);
      });
  journal_.end();
}

}  // namespace proj_ign::points
