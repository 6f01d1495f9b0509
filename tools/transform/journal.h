// What happened to each line: told on standard error as it happens, and kept for the report.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "transform/job.h"
#include "transform/report.h"

namespace proj_ign {

class Journal {
 public:
  /// Hints take a tenth of a millisecond each, so a file in the wrong system gets no more than this.
  static constexpr std::size_t max_hints = 1000;

  Journal(std::string file, Hints& hints, bool for_report);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  /// `line` is the file's number for the first line of the job's first batch.
  void begin(const Job& job, std::size_t line);
  /// Batches come in the file's order. Throws DataError at a line that is too long.
  void record(const Job& job, const Batch& batch, std::optional<double> progress);
  void end(const Job& job);

  /// Gives the totals.
  Report& finish();

 private:
  void refuse(const Job& job, const Batch& batch, std::size_t row, std::string cause);
  void say(const std::string& message);
  void flush();
  void show_progress(std::optional<double> progress);

  std::string file_;
  Hints& hints_;
  bool for_report_;
  Report report_;
  std::size_t line_ = 1;
  /// Converted points, by operation.
  std::vector<std::size_t> counts_;

  std::string unsaid_;
  bool on_terminal_;
  bool progress_shown_ = false;
  std::chrono::steady_clock::time_point next_progress_;
};

}  // namespace proj_ign
