// For the commands that the record suggests.
#pragma once

#include <string>
#include <utility>

#include "datasets/format.h"

namespace proj_ign::datasets {

inline std::string shell_word(const fs::path& file) {
  std::string word = "'./";
  for (const char letter : file.generic_string())
    word += letter == '\'' ? std::string{R"('\'')"} : std::string{letter};
  return word + '\'';
}

/// Of the source and the target.
inline std::pair<std::string, std::string> codes_for_command(const LayerJob& job) {
  if (job.transform == nullptr) return {"SOURCE_CRS", "TARGET_CRS"};
  return {job.transform->source().code(), job.transform->target().code()};
}

}  // namespace proj_ign::datasets
