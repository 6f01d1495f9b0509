// One measurement for speed.py: speed_probe WAY SOURCE TARGET POINTS COUNT RESULTS
//
// POINTS holds every x, then every y, then every z, as doubles. The first COUNT points are transformed
// several times; the best time per point, in nanoseconds, is printed and the results are written in the same
// form.
#include <proj.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/files.h"
#include "proj_ign/batch.hpp"

namespace {

using proj_ign::batch::Points;
using Way = std::function<void(const Points&)>;

/// Without a target, the source is a pipeline.
std::shared_ptr<PJ> plan(const std::string& source, const std::string& target) {
  std::shared_ptr<PJ> planned{target.empty()
                                  ? proj_create(nullptr, source.c_str())
                                  : proj_create_crs_to_crs(nullptr, source.c_str(), target.c_str(), nullptr),
                              proj_destroy};
  if (!planned) throw proj_ign::DataError{"PROJ has no route from " + source};
  return planned;
}

Way way_named(const std::string& name, const std::string& source, const std::string& target) {
  if (name == "proj_trans") {
    return [planned = plan(source, target)](const Points& points) {
      for (std::size_t i = 0; i < points.x.size(); ++i) {
        const PJ_COORD point =
            proj_trans(planned.get(), PJ_FWD,
                       {{points.x[i], points.y[i], points.z.empty() ? 0 : points.z[i], HUGE_VAL}});
        points.x[i] = point.xyz.x;
        points.y[i] = point.xyz.y;
        if (!points.z.empty()) points.z[i] = point.xyz.z;
      }
    };
  }
  const unsigned threads = name == "batch2" ? 2 : 1;
  const auto transformation = std::make_shared<proj_ign::batch::Transformation>(source, target);
  return [=](const Points& points) { transformation->transform(points, threads); };
}

/// A way called "copy" does only what every other does between its timings: it restores the points.
double best_seconds(const Way& way, const std::function<void()>& restore, const Points& points) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds budget{300};
  Clock::duration best = Clock::duration::max();
  for (const auto first = Clock::now(); Clock::now() - first < budget;) {
    if (way) restore();
    const auto start = Clock::now();
    way ? way(points) : restore();
    best = std::min(best, Clock::now() - start);
  }
  return std::chrono::duration<double>{best}.count();
}

void measure(const std::vector<std::string>& words) {
  const std::string input = proj_ign::read_file(words.at(4), std::size_t{1} << 32);
  const std::size_t count = std::stoul(words.at(5));
  if (3 * count * sizeof(double) > input.size()) throw proj_ign::DataError{words[4], "too few points"};
  const std::size_t dimensions = words[2].find("+5720") == std::string::npos ? 2 : 3;
  std::vector<double> values(3 * count);
  const auto column = [&](std::size_t i) {
    return std::span{values}.subspan(i * count, i < dimensions ? count : 0);
  };
  const auto restore = [&] {
    for (std::size_t i = 0; i < dimensions; ++i) {
      std::memcpy(column(i).data(), input.data() + i * input.size() / 3, column(i).size_bytes());
    }
  };
  const Way way = words[1] == "copy" ? Way{} : way_named(words[1], words[2], words[3]);
  const double seconds = best_seconds(way, restore, {column(0), column(1), column(2)});
  proj_ign::write_file(words.at(6),
                       {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)});
  std::printf("%.3f %s\n", seconds * 1e9 / static_cast<double>(count), proj_ign_instruction_set());
}

}  // namespace

int main(int argc, char** argv) try { measure({argv, argv + argc}); } catch (const std::exception& error) {
  std::fprintf(stderr, "speed_probe: %s\n", error.what());
  return 1;
}
