// A reading is not accepted because its numbers fit. Whatever else in the row looks like a part of a
// coordinate is used too, or stops the run with a Doubt.
#pragma once

#include <vector>

#include "points/layout/columns.h"
#include "points/layout/doubt.h"
#include "points/layout/table.h"

namespace proj_ign::points {

/// What the checks work on. They add to the layout.
struct Inquiry {
  const Table& table;
  /// Rows of points, and all of the sample's.
  std::vector<const Sample::Row*> probes;
  std::vector<const Sample::Row*> rows;
  const std::string& file;
  std::size_t line;
  Layout& layout;

  bool is_given() const { return !table.options.columns.empty(); }
  bool is_read(std::size_t column) const { return layout.is_read(column); }
  std::vector<double> numbers_in(std::size_t column) const;
  [[noreturn]] void doubt(const std::string& question, std::vector<Doubt::Answer> answers) const {
    throw Doubt{file, line, question, std::move(answers)};
  }
};

/// The words of --columns that give these readings.
std::vector<std::string> options_for(const std::vector<Reading>& readings);

/// From the candidates, which are not empty, to the layout's readings.
void find_all_points(const Inquiry& inquiry, const std::vector<Candidate>& candidates, bool candidates_fit);

/// Units, directions, hemispheres, minutes and seconds.
void check_coordinates(const Inquiry& inquiry);

void find_heights(const Inquiry& inquiry);

}  // namespace proj_ign::points
