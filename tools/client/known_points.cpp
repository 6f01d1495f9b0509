#include "client/known_points.h"

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "cli/child.h"
#include "client/environment.h"

namespace proj_ign {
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

Trial judge(const ChildResult& answer, const KnownPoint& point) {
  const std::vector<double> found = numbers_in(answer.output);
  if (found.size() < std::max<std::size_t>(point.expected.size(), 2)) {
    if (point.expected.empty() && answer.output.starts_with('*'))
      return {true, "refused, as IGN publishes no transformation"};
    const auto complaints = split(answer.errors, "\n");
    return {false, complaints.empty() ? "refused" : cat("no result: ", trim(complaints.front()))};
  }
  if (point.expected.empty()) return {false, "a result, though IGN publishes no transformation"};
  double error = 0;
  for (std::size_t i = 0; i < point.expected.size(); ++i)
    error = std::max(error, std::abs(found[i] - point.expected[i]));
  return {error <= tolerance,
          error < 1 ? cat(fixed(error * 1000, 1), " mm off") : cat(fixed(error, 2), " m off")};
}

}  // namespace

std::vector<KnownPoint> known_points(const Database& patched) {
  std::vector<KnownPoint> points;
  for (const Database::Row& row : patched.query(
           "SELECT name, source, target, printf('%s %s %s', x1, y1, z1), printf('%s %s %s', x2, y2, z2) "
           "FROM ign_known_point JOIN ign_territory ON id = territory ORDER BY id <> 'FR', name")) {
    const auto text = [&](std::size_t column) { return row[column].value_or(""); };
    points.push_back({text(0), text(1), text(2), std::string{trim(text(3))}, numbers_in(text(4))});
  }
  return points;
}

Trial try_cs2cs(const std::filesystem::path& program, const KnownPoint& point) {
  return judge(run_child({program, "-f", "%.6f", point.source, point.target}, point.given + '\n'), point);
}

Trial try_gdaltransform(const std::filesystem::path& program, const KnownPoint& point) {
  return judge(run_child({program, "-s_srs", point.source, "-t_srs", point.target}, point.given + '\n'),
               point);
}

Trial try_pyproj(const std::filesystem::path& python, const KnownPoint& point) {
  const char* script =
      "import sys, pyproj\n"
      "print(*pyproj.Transformer.from_crs(*sys.argv[1:]).transform(*map(float, input().split())))";
  return judge(run_child({python, "-c", script, point.source, point.target}, point.given + '\n'), point);
}

}  // namespace proj_ign
