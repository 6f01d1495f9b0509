#include "commands/grid/commands.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/files.h"
#include "base/wording.h"

namespace proj_ign::commands {

std::vector<double> option_numbers(std::string_view option, std::string_view text, std::string_view shape) {
  const auto refusal = [&] {
    return UsageError{tr("{option}: {text} is not {shape} in degrees",
                         {{"option", option}, {"text", excerpt(text)}, {"shape", shape}})};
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
  if (same_place(input, output)) {
    throw UsageError{tr("{file}: the output would replace the input", {{"file", output}})};
  }
}

void declare_datums(Command& command, grids::GivenDatums& datums) {
  command
      .option("--from", datums.from,
              tr("The source datum, if the file does not state it: NTF, RGF93, a CRS such as EPSG:4662, or "
                 "NAME/ELLIPSOID such as IGN72/intl"))
      .shown_as("DATUM");
  command.option("--to", datums.to, tr("The target datum, likewise")).shown_as("DATUM");
}

}  // namespace proj_ign::commands
