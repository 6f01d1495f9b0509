// The patched database holds stock steps only. Those that we do better carry a tag, +ign=..., which stock
// PROJ ignores (docs/operations.md).
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace proj_ign::vector {

/// Whether a word of a pipeline shows that it has a step of ours, or one that stands for one.
inline bool is_ours(std::string_view word) {
  return word.starts_with("proj=ign_") || word.starts_with("ign=") || word.starts_with("grids=proj_ign_");
}

/// The words of a pipeline, with our operations in place of the steps that stand for them. A grid that we
/// cannot find is left to the stock steps, which have their own copy.
std::vector<std::string> with_own_operations(std::span<const std::string> words);

}  // namespace proj_ign::vector
