#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/encoding.h"
#include "points/layout/layout.h"

namespace proj_ign::points {

/// What the user asks for. What is left empty is worked out from the file.
struct Settings {
  /// As crs_named() and target_named() take them.
  std::string from;
  std::string to;

  /// A column is a number from 1, or a name in the header. This one names each row's system.
  std::string system_column;
  /// As in LayoutOptions.
  std::vector<std::string> columns;
  std::optional<bool> has_y_first;
  Evidence least_evidence = Evidence::none;
  bool has_fixed_columns = false;
  /// Circé's description of the columns.
  std::string format;
  std::optional<char> separator;
  std::optional<char> decimal;
  std::optional<Encoding> encoding;
  std::size_t skipped_lines = 0;
  std::optional<Unit> from_unit;
  std::optional<Unit> to_unit;
  double resolution = 1e-4;  // metres

  std::optional<double> epoch;
  std::string epoch_column;
  std::optional<double> to_epoch;

  bool appends = false;
  bool with_precision = false;
  bool with_factors = false;

  /// What the outcome must hold besides its counts.
  bool has_report = false;
  bool keeps_points = false;
  unsigned threads = 1;
  /// The cause of a refusal may name options of `transform`.
  bool names_options = true;
};

}  // namespace proj_ign::points
