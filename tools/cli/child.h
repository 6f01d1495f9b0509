#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace proj_ign {

struct ChildResult {
  bool succeeded = false;
  std::string output;
  std::string errors;
};

/// Runs a program, named by its path, to its end and with no shell. Throws DataError if it cannot be started.
ChildResult run_child(std::vector<std::string> command, std::string_view input = {});

}  // namespace proj_ign
