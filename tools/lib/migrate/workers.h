#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <future>
#include <vector>

namespace proj_ign::migrate {

/// Calls `work(state, i)` for each i below `count`, on several threads. Each has the state that `make` gives.
template <class Make, class Work>
void share_out(std::size_t count, unsigned threads, const Make& make, const Work& work) {
  std::atomic<std::size_t> next = 0;
  const auto run = [&] {
    auto state = make();
    for (std::size_t i = next++; i < count; i = next++) work(state, i);
  };
  std::vector<std::future<void>> workers;
  while (workers.size() < std::min<std::size_t>(threads, count))
    workers.push_back(std::async(std::launch::async, run));
  for (std::future<void>& worker : workers) worker.get();
}

}  // namespace proj_ign::migrate
