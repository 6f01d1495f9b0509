#include "commands/known_points.h"

#include <algorithm>
#include <cmath>

#include "base/message.h"
#include "base/os.h"
#include "base/text.h"
#include "patch/environment.h"

namespace proj_ign::commands {
namespace {

constexpr double tolerance = 0.001;

/// Up to the first word that is not a number, such as cs2cs's "*".
std::vector<double> numbers_in(std::string_view output) {
  std::vector<double> numbers;
  for (const std::string& word : split(output, " \t\r\n")) {
    const auto number = parse_number(word);
    if (!number) break;
    numbers.push_back(*number);
  }
  return numbers;
}

Trial judge(const os::ChildResult& answer, const KnownPoint& point) {
  const std::vector<double> expected = numbers_in(point.result);
  const std::vector<double> found = numbers_in(answer.output);
  if (found.size() < std::max<std::size_t>(expected.size(), 2)) {
    if (expected.empty() && answer.output.starts_with('*'))
      return {true, tr("refused, as IGN publishes no transformation")};
    const auto complaints = split(answer.errors, "\n");
    return {false, complaints.empty() ? tr("refused")
                                      : tr("no result: {cause}", {{"cause", trim(complaints.front())}})};
  }
  if (expected.empty()) return {false, tr("a result, though IGN publishes no transformation")};
  double error = 0;
  for (std::size_t i = 0; i < expected.size(); ++i) error = std::max(error, std::abs(found[i] - expected[i]));
  return {error <= tolerance, error < 1 ? tr("{error} mm off", {{"error", fixed(error * 1000, 1)}})
                                        : tr("{error} m off", {{"error", fixed(error, 2)}})};
}

}  // namespace

Trial try_cs2cs(const std::filesystem::path& program, const KnownPoint& point) {
  return judge(
      os::run_child({program, "-f", "%.6f", cat(point.source), cat(point.target)}, cat(point.given, '\n')),
      point);
}

Trial try_gdaltransform(const std::filesystem::path& program, const KnownPoint& point) {
  return judge(os::run_child({program, "-s_srs", cat(point.source), "-t_srs", cat(point.target)},
                             cat(point.given, '\n')),
               point);
}

std::vector<std::pair<std::string, Trial>> try_python_packages(const std::filesystem::path& python,
                                                               const KnownPoint& point) {
  const os::ChildResult answers = os::run_child(
      {python, patch::python_archive(), cat(point.source), cat(point.target)}, cat(point.given, '\n'));
  std::vector<std::pair<std::string, Trial>> trials;
  for (const std::string& line : split(answers.output, "\n")) {
    // A package's name, then its answer or its complaint.
    const auto fields = split(line, "\t");
    if (fields.size() == 2) trials.emplace_back(fields[0], judge({true, fields[1], fields[1]}, point));
  }
  if (!answers.succeeded) trials.emplace_back("proj_ign", judge({false, "", answers.errors}, point));
  return trials;
}

}  // namespace proj_ign::commands
