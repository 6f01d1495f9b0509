// Which cells of a sample hold each row's first point.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "points/layout/layout.h"

namespace proj_ign::points {

struct Candidate {
  Reading reading;
  /// How many of the sample's probes pass the test.
  std::size_t fits = 0;
};

/// The readings of one sample that are about as good as its best one.
struct Proposal {
  /// Empty if no point passes the test.
  std::vector<Candidate> candidates;
  std::optional<std::size_t> header_row;
  bool by_position = false;
  /// A header whose cells are out of line with the columns.
  std::optional<std::size_t> loose_header_row;

  /// The heading, if the numbers fit only under one that names another quantity.
  std::string other_quantity;

  std::size_t fits() const;
};

/// The rows at which a reading's points start, and that of its header if it has one.
struct Start {
  std::size_t first_point = 0;
  std::optional<std::size_t> header;
};
Start start_of(const Sample& sample, const Reading& reading, Geometry geometry);

/// How hard a reading is tried. Where no point is in its area, the file is still gone through, so that each
/// line is refused for its own reason.
enum class Strictness : std::uint8_t { in_area, in_another_area, numbers, digits };

Proposal propose_columns(const Sample& sample, const Expectation& expected, const LayoutOptions& options,
                         Strictness strictness);

}  // namespace proj_ign::points
