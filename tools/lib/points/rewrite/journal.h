// What happened to each line: told to the observer as it happens, and kept for the outcome.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "points/rewrite/job.h"
#include "points/text/streams.h"

namespace proj_ign::points {

class Journal {
 public:
  Journal(const Settings& settings, Observer& observer)
      : settings_{settings}, observer_{observer}, hints_{settings.names_options} {}

  Hints& hints() { return hints_; }

  void note(const Note& note);
  /// `line` is the source's number for the first line of the job's first batch. The source lasts until end().
  void begin(const Job& job, const Source& source, std::size_t line, const std::string& container = "");
  /// Batches come in the file's order. Throws DataError at a line that is too long.
  void record(const Job& job, const Batch& batch, std::optional<double> progress);
  void end();

  const Passage& passage() const { return outcome_.passages.back(); }
  /// Throws NoPoints if no line has been converted or refused.
  Outcome outcome(const std::string& file);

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

  const Source* source_ = nullptr;
  const Settings& settings_;
  Observer& observer_;
  Hints hints_;
  Outcome outcome_;
  std::size_t line_ = 1;
  std::size_t listed_ = 0;
  std::vector<Count> counts_;
};

}  // namespace proj_ign::points
