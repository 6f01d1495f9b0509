#pragma once

#include <optional>
#include <string>

#include "cli/command.h"

namespace proj_ign {

/// The command line, as typed. An empty text was not given.
struct Options {
  std::string from;
  std::string to;
  std::string input = "-";
  std::string output;
  std::string report;

  std::string columns;
  std::string format;
  std::string separator;
  std::string decimal;
  std::string encoding;
  std::optional<int> skip;
  std::string from_unit;
  std::string to_unit;
  std::optional<double> resolution;

  std::optional<double> epoch;
  std::string epoch_column;
  std::optional<double> to_epoch;

  bool precision = false;
  bool factors = false;
};

void declare_options(Command& command, Options& options);

/// The checks that need neither the file nor the systems. Throws UsageError.
void check_options(const Options& options);

}  // namespace proj_ign
