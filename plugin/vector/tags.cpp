#include "vector/tags.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>
#include <utility>

#include "base/error.h"
#include "base/locations.h"
#include "base/text.h"
#include "geodesy/coordinates.h"
#include "vector/definition.h"

namespace proj_ign::vector {
namespace {

using Words = std::vector<std::string>;

/// A step as it is written, whichever way it runs.
struct WrittenStep {
  std::span<const std::string> words;

  bool has(std::string_view word) const { return std::ranges::find(words, word) != words.end(); }

  std::string value(std::string_view name) const {
    for (const std::string& word : words) {
      if (word.starts_with(name) && word[name.size()] == '=') return word.substr(name.size() + 1);
    }
    return {};
  }

  std::string directions() const {
    return cat(has("inv") ? " inv" : "", has("omit_fwd") ? " omit_fwd" : "",
               has("omit_inv") ? " omit_inv" : "");
  }
};

bool is_at_hand(std::string_view grid) {
  try {
    return find_grid_file(native_grid_file(lower(grid))).has_value();
  } catch (const DataError&) {
    return false;  // the module has been moved away from its grids
  }
}

/// The first guess, which runs one way only, stands for the whole shift in both. With `ign_via`, it also
/// stands for a translation from the frame on which the grid starts, taken backwards.
std::string own_grid_shift(const WrittenStep& step) {
  const Parameters numbers{{step.words.begin(), step.words.end()}};
  const Vec3 via{numbers.number("ign_x", 0), numbers.number("ign_y", 0), numbers.number("ign_z", 0)};
  const std::string finer = step.value("ign_finer");
  std::vector<std::pair<bool, std::string>> steps{{false, "proj=cart ellps=" + step.value("ellps")}};
  if (const std::string ellipsoid = step.value("ign_via"); !ellipsoid.empty()) {
    // The kernels are faster between geographic coordinates.
    steps.insert(steps.end(), {{true, cat("proj=helmert x=", via.x, " y=", via.y, " z=", via.z)},
                               {true, "proj=cart ellps=" + ellipsoid},
                               {false, "proj=cart ellps=" + ellipsoid}});
  }
  steps.emplace_back(
      false, cat("proj=ign_gr3d grid=", step.value("ign_grid"), " x=", numbers.number("dx", 0) + via.x,
                 " y=", numbers.number("dy", 0) + via.y, " z=", numbers.number("dz", 0) + via.z,
                 " outside=first_guess", finer.empty() ? "" : " finer=", finer));
  steps.emplace_back(true, "proj=cart ellps=GRS80");
  if (step.has("inv")) std::ranges::reverse(steps);
  std::string text;
  for (const auto& [inverse, words] : steps)
    text += cat(" step ", inverse != step.has("inv") ? "inv " : "", words);
  return text;
}

/// PROJ writes the steps of EPSG's methods itself, so these are known by their file.
std::optional<std::string> grid_of_heights(const WrittenStep& step) {
  const auto directions = static_cast<std::size_t>(std::ranges::count(step.directions(), ' '));
  if (!step.has("proj=vgridshift") || !step.has("multiplier=1") || step.words.size() != 3 + directions)
    return std::nullopt;
  const auto name = grid_of_portable_file(step.value("grids"));
  return name && is_at_hand(*name) ? name : std::nullopt;
}

/// Our operations have no units of their own, so a pipeline's must come from other steps.
bool has_units(const WrittenStep& step) {
  constexpr std::array<std::string_view, 7> without{"push",   "pop",      "set",       "noop",
                                                    "affine", "axisswap", "vgridshift"};
  return std::ranges::find(without, step.value("proj")) == without.end();
}

}  // namespace

Words with_own_operations(std::span<const std::string> words) {
  const auto first = std::ranges::find(words, "step");
  std::vector<WrittenStep> steps;
  for (auto start = first; start != words.end();) {
    const auto end = std::find(start + 1, words.end(), "step");
    steps.push_back({{start + 1, end}});
    start = end;
  }
  const auto lacks_its_grid = [](const WrittenStep& step) {
    return step.has("ign=gr3d") && !is_at_hand(step.value("ign_grid"));
  };
  if (std::ranges::any_of(steps, lacks_its_grid)) return {words.begin(), words.end()};

  Words result{words.begin(), first};
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    const auto height_step = [&](const std::string& grid) {
      return cat("step proj=ign_height grid=", grid, step->directions());
    };
    const std::string tag = step->value("ign");
    std::string own;
    if (tag == "none") continue;
    if (tag == "gr3d") {
      own = own_grid_shift(*step);
    } else if (tag == "height") {
      own = height_step(step->value("ign_for"));
    } else if (tag == "height_if_known" && is_at_hand(step->value("ign_for"))) {
      own = height_step(step->value("ign_for")) + " outside=unchanged";
    } else if (tag == "refuse") {
      own = "step proj=ign_refuse system=" + step->value("ign_for");
    } else if (tag == "outside") {
      own = "step proj=ign_refuse cause=outside";
    } else if (const auto grid = grid_of_heights(*step); grid &&
                                                         std::any_of(steps.begin(), step, has_units) &&
                                                         std::any_of(step, steps.end(), has_units)) {
      own = height_step(*grid);
    }
    if (own.empty()) {
      result.insert(result.end(), step->words.begin() - 1, step->words.end());
    } else {
      std::ranges::move(words_of(own), std::back_inserter(result));
    }
  }
  return result;
}

}  // namespace proj_ign::vector
