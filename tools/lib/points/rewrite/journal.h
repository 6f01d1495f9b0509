// What happened to each line: told to the observer as it happens, and kept for the outcome.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "points/rewrite/job.h"

namespace proj_ign::points {

class Journal {
 public:
  Journal(std::string file, const Settings& settings, Observer& observer)
      : file_{std::move(file)}, settings_{settings}, observer_{observer} {}

  Hints& hints() { return hints_; }

  /// `line` is the file's number for the first line of the job's first batch.
  void begin(const Job& job, std::size_t line);
  /// Batches come in the file's order. Throws DataError at a line that is too long.
  void record(const Job& job, const Batch& batch, std::optional<double> progress);
  void end();

  Outcome outcome() { return std::move(outcome_); }

 private:
  struct Count {
    const route::Route* route;
    std::size_t operation;
    std::size_t points;
  };

  void count(const route::Route* route, std::size_t operation, std::size_t points);
  std::string cause_of(const Job& job, const Batch& batch, const PointRow& row, std::size_t point);
  void refuse(const Batch& batch, const PointRow& row, std::string cause);
  void keep(const Job& job, const Batch& batch, const PointRow& row, bool refused);

  std::string file_;
  const Settings& settings_;
  Observer& observer_;
  Hints hints_;
  Outcome outcome_;
  std::size_t line_ = 1;
  std::vector<Count> counts_;
};

}  // namespace proj_ign::points
