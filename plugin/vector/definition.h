// A PROJ string, cut into its steps.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ops/parameters.h"

namespace proj_ign::vector {

enum class Direction { forward, inverse };

struct StepDefinition {
  std::string name;  // the value of +proj
  bool inverse = false;
  /// Its own words but +inv, +omit_fwd and +omit_inv, then those that the pipeline gives to every step.
  std::vector<std::string> words;
  std::vector<std::string> inherited;

  bool has(std::string_view word) const;
  bool is_ours() const { return name.starts_with("ign_"); }
  Parameters parameters() const;
};

/// The words of a PROJ string, without their plus signs. A quoted value keeps its quotes and its blanks.
std::vector<std::string> words_of(std::string_view text);

/// The steps that run in this direction, in the order in which they run. A lone operation is one step.
std::vector<StepDefinition> steps_of(std::span<const std::string> words, Direction direction);

/// A CRS as proj_create_crs_to_crs reads it: a PROJ string gets +type=crs.
std::string as_crs(std::string text);

/// The steps as text that PROJ reads.
std::string pipeline_of(std::span<const StepDefinition> steps);

}  // namespace proj_ign::vector
