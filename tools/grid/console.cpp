#include "grid/console.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <filesystem>

#include "base/error.h"
#include "base/text.h"
#include "grid/wording.h"

namespace proj_ign {

std::vector<double> option_numbers(std::string_view option, std::string_view text, std::string_view shape) {
  const auto refusal = [&] {
    return UsageError{cat(option, ": ", excerpt(text), " is not ", shape, " in degrees")};
  };
  std::vector<double> numbers;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    const auto number = parse_number(trim(text.substr(start, end - start)));
    if (!number || std::abs(*number) > 360) throw refusal();
    numbers.push_back(*number);
    start = end + 1;
  }
  if (std::ssize(numbers) != std::ranges::count(shape, ',') + 1) throw refusal();
  return numbers;
}

void refuse_overwriting(const std::string& input, const std::string& output) {
  std::error_code ignored;
  if (std::filesystem::equivalent(input, output, ignored)) {
    throw UsageError{cat(output, ": the output would replace the input")};
  }
}

void print(std::string_view line) { std::fputs(cat(line, '\n').c_str(), stdout); }

void note(std::string_view line) {
  std::fflush(stdout);
  std::fputs(cat("proj-ign: ", line, '\n').c_str(), stderr);
}

}  // namespace proj_ign
