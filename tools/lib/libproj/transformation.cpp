#include "libproj/transformation.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <system_error>
#include <thread>
#include <tuple>

#include "base/os.h"

namespace proj_ign::libproj {
namespace {

/// Points are chosen for, transformed and retried a chunk at a time, while they are in the cache.
constexpr std::size_t chunk_size = 2048;
/// What a thread takes at a time. Starting one costs as much as several thousand points.
constexpr std::size_t share_size = 8 * chunk_size;

Points part_of(const Points& points, std::size_t first, std::size_t count) {
  const auto part = [&](auto array) { return array.empty() ? array : array.subspan(first, count); };
  return {part(points.x),     part(points.y),      part(points.z),
          part(points.epoch), part(points.status), part(points.operation)};
}

/// Before 9.2.1, PROJ gives every point to the first candidate if either CRS is geocentric.
bool chooses_per_point(const PJ* source, const PJ* target) {
  if (proj_get_type(source) != PJ_TYPE_GEOCENTRIC_CRS && proj_get_type(target) != PJ_TYPE_GEOCENTRIC_CRS)
    return true;
  const PJ_INFO info = proj_info();
  return std::tie(info.major, info.minor, info.patch) >= std::tuple{9, 2, 1};
}

void blank_failures(const Points& points) {
  for (std::size_t i = 0; i < points.x.size(); ++i) {
    if (succeeded(points.status[i])) continue;
    points.x[i] = points.y[i] = HUGE_VAL;
    if (!points.z.empty()) points.z[i] = HUGE_VAL;
  }
}

}  // namespace

Transformation::Transformation(const CrsText& source, const CrsText& target, bool east_first,
                               const SearchPath& search_path)
    : context_{search_path} {
  const Object from = read_crs(context_, source);
  const Object to = read_crs(context_, target);
  if (east_first) {
    swaps_source_ = is_north_first(context_, from.get());
    swaps_target_ = is_north_first(context_, to.get());
  }
  ObjectList list = plan(context_, from.get(), to.get());
  candidates_ = describe(context_, list.get());
  if (candidates_.size() > 1 && !chooses_per_point(from.get(), to.get())) candidates_.resize(1);
  if (candidates_.size() > 1) chooser_.emplace(context_, std::move(list), from.get(), candidates_);
  for (const Candidate& candidate : candidates_) {
    const Pipeline& pipeline = pipelines_.emplace_back(candidate.pipeline, search_path);
    operations_.push_back({candidate.name.c_str(), candidate.pipeline.c_str(), candidate.accuracy,
                           candidate.ballpark, pipeline.vectorised(), pipeline.problem().c_str()});
  }
}

std::size_t Transformation::transform(const Points& points, unsigned threads) const noexcept {
  const std::size_t count = points.x.size();
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> failures = 0;
  const auto work = [&] {
    for (std::size_t first; (first = next.fetch_add(share_size)) < count;) {
      for (const std::size_t end = std::min(count, first + share_size); first < end; first += chunk_size) {
        const std::size_t failed = transform_chunk(part_of(points, first, std::min(chunk_size, end - first)));
        if (failed != 0) failures += failed;
      }
    }
  };
  {
    std::vector<std::jthread> helpers;
    const std::size_t wanted =
        std::min<std::size_t>(count / share_size, threads != 0 ? threads : os::core_count());
    try {
      while (helpers.size() + 1 < wanted) helpers.emplace_back(work);
    } catch (const std::exception&) {
      // The threads that did start share the work.
    }
    work();
  }
  return failures;
}

std::size_t Transformation::transform_chunk(Points points) const noexcept {
  const std::size_t count = points.x.size();
  std::array<Status, chunk_size> statuses;
  std::array<std::int32_t, chunk_size> choices;
  if (points.status.empty()) points.status = std::span{statuses}.first(count);
  if (points.operation.empty() && chooser_) points.operation = std::span{choices}.first(count);
  if (swaps_source_) std::swap(points.x, points.y);

  std::size_t failures = count;
  try {
    if (chooser_) {
      chooser_->choose(points);
      failures = run_chosen(points) == 0 ? 0 : retry_failures(points);
    } else {
      std::ranges::fill(points.operation, 0);
      failures = pipelines_.front().run(points);
    }
  } catch (const std::exception&) {
    // Memory ran out, or PROJ refused a pipeline that it had planned. Half a result would pass for a whole
    // one.
    std::ranges::fill(points.status, Status::failed);
  }
  if (failures != 0) blank_failures(points);
  if (swaps_source_ != swaps_target_) std::ranges::swap_ranges(points.x, points.y);
  return failures;
}

/// Returns 0 if no point can have failed.
std::size_t Transformation::run_chosen(const Points& points) const {
  const std::span<std::int32_t> choices = points.operation;
  const bool alike = std::equal(choices.begin() + 1, choices.end(), choices.begin());
  if (alike && choices[0] != Chooser::none)
    return pipelines_[static_cast<std::size_t>(choices[0])].run(points);

  std::vector<std::vector<std::size_t>> chosen_for(pipelines_.size());
  for (std::size_t i = 0; i < choices.size(); ++i) {
    points.status[i] = Status::failed;
    if (choices[i] != Chooser::none) chosen_for[static_cast<std::size_t>(choices[i])].push_back(i);
  }
  for (std::int32_t operation = 0; const auto& which : chosen_for) run_some(points, which, operation++);
  return choices.size();
}

/// Gathers these points, runs an operation on them, and puts them back with their status.
void Transformation::run_some(const Points& points, std::span<const std::size_t> which,
                              std::int32_t operation) const {
  if (which.empty()) return;
  const auto gather = [&](std::span<const double> all) {
    std::vector<double> some(all.empty() ? 0 : which.size());
    for (std::size_t i = 0; i < some.size(); ++i) some[i] = all[which[i]];
    return some;
  };
  std::vector<double> x = gather(points.x), y = gather(points.y), z = gather(points.z);
  std::vector<Status> status(which.size());
  pipelines_[static_cast<std::size_t>(operation)].run({x, y, z, gather(points.epoch), status});
  for (std::size_t i = 0; i < which.size(); ++i) {
    points.x[which[i]] = x[i];
    points.y[which[i]] = y[i];
    if (!z.empty()) points.z[which[i]] = z[i];
    points.status[which[i]] = status[i];
  }
}

/// A point that fails for good reports the first operation that it was given to, and why that one failed.
std::size_t Transformation::retry_failures(const Points& points) const {
  std::size_t failures = 0;
  for (std::size_t i = 0; i < points.x.size(); ++i) {
    if (succeeded(points.status[i])) continue;
    const PJ_COORD point{{points.x[i], points.y[i], points.z.empty() ? 0 : points.z[i], 0}};
    for (const std::int32_t operation : chooser_->alternatives(point, points.operation[i])) {
      Status status{};
      Points one = part_of(points, i, 1);
      one.status = {&status, 1};
      pipelines_[static_cast<std::size_t>(operation)].run(one);
      if (succeeded(status) || points.operation[i] == Chooser::none) {
        points.status[i] = status;
        points.operation[i] = operation;
      }
      if (succeeded(status)) break;
    }
    if (!succeeded(points.status[i])) ++failures;
  }
  return failures;
}

}  // namespace proj_ign::libproj
