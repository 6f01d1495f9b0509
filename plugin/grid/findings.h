// What is wrong with a grid file. Readers report here and carry on where they can, so that the same code
// serves `grid check`, which wants every finding, and everything else, which stops at the first error.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/error.h"
#include "base/wording.h"

namespace proj_ign {

enum class Severity : std::uint8_t { warning, error };

/// A line of a text file, or words such as "record 12"; neither for the file as a whole.
struct Place {
  std::size_t line = 0;
  std::string words;
};

struct Finding {
  Severity severity;
  Place place;
  std::string rule;
  std::string found;
  std::string expected;

  /// "file:6: [label: ]rule: found …, expected …"
  std::string message(const std::string& file, std::string_view label = "") const;
};

/// Thrown by Findings, which has recorded the cause.
class GridError : public DataError {
 public:
  using DataError::DataError;
};

class Findings {
 public:
  enum class Mode : std::uint8_t { stop_at_first_error, collect };
  /// Findings past this many are only counted.
  static constexpr std::size_t max_listed = 10'000;

  explicit Findings(std::string file, Mode mode = Mode::stop_at_first_error)
      : file_{std::move(file)}, mode_{mode} {}

  void warning(Place place, std::string rule, std::string found, std::string expected);
  void error(Place place, std::string rule, std::string found, std::string expected);
  /// An error after which nothing more can be read.
  [[noreturn]] void fatal(Place place, std::string rule, std::string found, std::string expected);

  const std::string& file() const { return file_; }
  const std::vector<Finding>& listed() const { return listed_; }
  std::size_t errors() const { return errors_; }
  std::size_t warnings() const { return warnings_; }

 private:
  void add(const Finding& finding, bool stop);

  std::string file_;
  Mode mode_;
  std::vector<Finding> listed_;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
};

}  // namespace proj_ign
