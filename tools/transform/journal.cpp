#include "transform/journal.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "base/error.h"
#include "transform/account.h"

namespace proj_ign {
namespace {

constexpr std::chrono::milliseconds progress_interval{250};
constexpr std::size_t longest_quoted_line = 200;
constexpr std::string_view erase_line = "\r\x1B[K";

}  // namespace

Journal::Journal(std::string file, Hints& hints, bool for_report)
    : file_{std::move(file)},
      hints_{hints},
      for_report_{for_report},
      on_terminal_{isatty(STDERR_FILENO) != 0},
      next_progress_{std::chrono::steady_clock::now() + progress_interval} {}

Journal::~Journal() {
  if (progress_shown_) unsaid_ += erase_line;
  flush();
}

void Journal::say(const std::string& message) {
  if (std::exchange(progress_shown_, false)) unsaid_ += erase_line;
  unsaid_ += cat("proj-ign: ", message, '\n');
}

void Journal::flush() {
  if (!unsaid_.empty()) std::fwrite(unsaid_.data(), 1, unsaid_.size(), stderr);
  unsaid_.clear();
}

void Journal::show_progress(std::optional<double> progress) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_progress_) return;
  next_progress_ = now + progress_interval;
  unsaid_ += cat(erase_line, "proj-ign: ", progress ? cat(fixed(100 * *progress, 0), "%, ") : "", line_ - 1,
                 " lines");
  progress_shown_ = true;
}

void Journal::begin(const Job& job, std::size_t line) {
  line_ = line;
  counts_.assign(job.route().operations().size(), 0);
  const Request& request = job.route().request();
  say(cat("from ", request.source.label(), " to ", request.target.label()));
  for (const auto& [name, value] : reading_of(job)) say(cat(lower(name), ": ", value));
  flush();
  for (const Area& area : request.source.system.areas) {
    if (area.east > area.west && area.east - area.west < 90) report_.map.add_area(area);
  }
}

void Journal::refuse(const Job& job, const Batch& batch, std::size_t row, std::string cause) {
  if (cause.empty()) {
    cause = job.route().cause(batch.points, row);
    const Refusal refusal = batch.points.refusals[row];
    const bool misplaced = refusal == Refusal::outside_source || refusal == Refusal::outside_target;
    if (misplaced && report_.refused < max_hints)
      cause += hints_.for_point(job.source(), job.layout(), job.input_point(batch, row));
  }
  const PointRow& place = batch.rows.rows[row];
  say(cat(file_, ':', line_ + place.line, ": ", cause));
  if (report_.refused++ >= Report::max_listed) return;
  const std::size_t length = place.end - place.begin;
  std::string text = as_utf8(std::string_view{batch.input}.substr(place.begin, length));
  if (text.size() > longest_quoted_line)
    text = text.substr(0, text.find_last_of(" \t;,", longest_quoted_line) + 1) + "...";
  report_.refusals.push_back({line_ + place.line, std::move(cause), std::move(text)});
}

void Journal::record(const Job& job, const Batch& batch, std::optional<double> progress) {
  if (batch.rows.too_long) throw DataError{file_, line_ + batch.rows.lines, record_too_long};
  const PointBlock& points = batch.points;
  auto unread = batch.rows.unread.begin();
  const bool uneventful = counts_.size() == 1 && std::all_of(points.refusals.begin(), points.refusals.end(),
                                                             [](Refusal r) { return r == Refusal::none; });
  if (uneventful) counts_[0] += points.size();
  for (std::size_t i = 0; !uneventful && i < points.size(); ++i) {
    if (points.refusals[i] == Refusal::none) {
      ++counts_[points.operations[i]];
    } else {
      refuse(job, batch, i, unread != batch.rows.unread.end() && unread->row == i ? unread++->cause : "");
    }
  }
  for (std::size_t i = 0; for_report_ && i < points.size(); ++i) {
    report_.map.add(points.longitude[i], points.latitude[i], points.refusals[i] != Refusal::none);
  }
  line_ += batch.rows.lines;
  if (on_terminal_) show_progress(progress);
  flush();
}

void Journal::end(const Job& job) {
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    if (counts_[i] > 0) say("route: " + summary_of(job.route().operations()[i]));
    report_.converted += counts_[i];
  }
  if (!for_report_) return;
  for (Report::Section& section : sections_of(job, counts_)) report_.sections.push_back(std::move(section));
}

Report& Journal::finish() {
  say(cat(
      counted(report_.converted, "point"), " converted",
      report_.refused > 0 ? cat(", ", counted(report_.refused, "line"), " refused and marked with *") : ""));
  flush();
  return report_;
}

}  // namespace proj_ign
