#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace proj_ign::points {

/// Runs jobs on several threads and finishes them in the order in which they were taken. Each thread reuses
/// one Job, so memory does not grow with their number. `take(job)` returns false when there is none left; it
/// and `finish(job)` each run on one thread at a time. An exception stops the work once all the earlier jobs
/// are finished, and is thrown here.
template <class Job, class Take, class Process, class Finish>
void run_in_order(unsigned threads, Take take, Process process, Finish finish) {
  std::mutex taking;
  std::size_t taken = 0;
  bool exhausted = false;

  std::mutex finishing;
  std::condition_variable turn_changed;
  std::size_t finished = 0;
  std::exception_ptr failure;

  const auto work = [&] {
    for (Job job;;) {
      std::size_t turn = 0;
      std::exception_ptr error;
      try {
        {
          const std::lock_guard lock{taking};
          if (exhausted) return;
          turn = taken++;
          exhausted = true;  // unless take() returns
          exhausted = !take(job);
          if (exhausted) return;
        }
        process(job);
      } catch (...) {
        error = std::current_exception();
      }

      std::unique_lock lock{finishing};
      turn_changed.wait(lock, [&] { return finished == turn || failure; });
      if (failure) return;
      try {
        if (error) std::rethrow_exception(error);
        finish(job);
      } catch (...) {
        failure = std::current_exception();
      }
      ++finished;
      turn_changed.notify_all();
      if (failure) return;
    }
  };

  {
    std::vector<std::jthread> helpers;
    for (unsigned i = 1; i < threads; ++i) helpers.emplace_back(work);
    work();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace proj_ign::points
