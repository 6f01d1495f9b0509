// The lists of one file, each planned from a sample and then converted line by line.
#pragma once

#include <optional>

#include "points/layout/list_sample.h"
#include "points/rewrite/journal.h"
#include "route/names.h"

namespace proj_ign::points {

/// Throws UsageError or DataError.
class ListConversion {
 public:
  ListConversion(const Settings& settings, Journal& journal, route::Elsewhere& elsewhere);

  /// Finds the layout of a list, whose first line has this number. If it `only_examines` the input, run() is
  /// given another reading of the same text. Throws NoPoints.
  const Job& plan(const Settings& settings, TextInput& input, std::size_t first_line, bool only_examines);
  /// The number of the line at which the planned points start.
  std::size_t first_line() const { return first_line_; }
  /// `container` is as in Passage.
  void run(TextInput& input, TextOutput& out, const std::string& container = "");

 private:
  std::optional<route::Crs> source_for(const Settings& settings, const Opening& opening);

  Journal& journal_;
  route::Elsewhere& elsewhere_;
  unsigned threads_;
  std::optional<route::Crs> source_;
  /// If the name of the source could be several systems.
  std::optional<route::AmbiguousName> doubt_;
  /// The first list chooses the CC zone for all.
  std::optional<route::Crs> target_;
  route::Fits fits_;

  std::optional<ListSampler> sampler_;
  std::optional<Job> job_;
  std::size_t first_line_ = 1;
};

/// Copies the next lines as they are.
void copy_lines(TextInput& input, TextOutput& out, std::size_t lines);

}  // namespace proj_ign::points
