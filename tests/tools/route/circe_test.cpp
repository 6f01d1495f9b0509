// One point of each of Circé's pairs, with no PROJ.
#include <gtest/gtest.h>

#include <cmath>
#include <fstream>
#include <map>
#include <sstream>

#include "base/error.h"
#include "route/names.h"
#include "route/route.h"
#include "support/test_files.h"

namespace proj_ign::route {
namespace {

using Row = std::map<std::string, std::string>;

std::vector<Row> sample() {
  std::ifstream file{test::source_file("tests/data/circe.tsv")};
  std::vector<std::string> names;
  std::vector<Row> rows;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('#')) continue;
    if (names.empty()) {
      names = split(line, "\t");
      continue;
    }
    std::istringstream cells{line};
    Row& row = rows.emplace_back();
    for (const std::string& name : names) std::getline(cells, row[name], '\t');
  }
  return rows;
}

TEST(Circe, IsMetWithinAMillimetreWithItsPrecisionClasses) {
  Elsewhere nowhere;
  std::size_t checked = 0;
  std::size_t classes = 0;
  for (const Row& row : sample()) {
    SCOPED_TRACE(cat(row.at("source"), ' ', row.at("source_vertical"), " to ", row.at("target"), ' ',
                     row.at("target_vertical"), ' ', row.at("units")));
    const auto number = [&](const char* name) { return parse_number(row.at(name)); };
    const auto units = split(row.at("units"), ">");
    const auto crs = [&](const std::string& end, const std::string& unit) {
      const std::string heights = unit.ends_with("+h") ? "h" : row.at(end + "_vertical");
      return crs_named(cat("IGNF:", row.at(end), heights.empty() ? "" : "+", heights), nowhere);
    };
    Request request{crs("source", units[0]), crs("target", units[1]), number("z2").has_value()};
    request.with_precision = true;
    if (number("source_epoch") && number("target_epoch") && number("target_epoch") != number("source_epoch"))
      request.target_epoch = number("target_epoch");
    const double unit = request.source.horizontal.unit;
    PointBlock point{{*number("x1") * unit}, {*number("y1") * unit}, {number("z1").value_or(0)}};
    if (request.needs_epoch())
      point.epoch = {number("source_epoch").value_or(number("target_epoch").value_or(0))};
    try {
      const Route route{request, nowhere};
      route.run(point);
      if (route.operation(0).name.find("is not installed") != npos) continue;  // an older surface stands in
      if (point.refusals[0] == Refusal::missing_grid) continue;
      ASSERT_EQ(point.refusals[0], Refusal::none) << route.cause(point, 0);
    } catch (const DataError&) {
      // A few of IGN's grids cannot be bundled. The count below limits their number.
      continue;
    }
    const Horizontal& target = request.target.horizontal;
    const bool in_angles = target.geometry == Geometry::geographic;
    const double metres = in_angles ? 111'320 : 1;
    const double dx = (point.x[0] - *number("x2") * target.unit) * metres *
                      (in_angles ? std::cos(Angle::from_degrees(point.y[0]).radians()) : 1);
    EXPECT_LT(std::hypot(dx, (point.y[0] - *number("y2") * target.unit) * metres,
                         point.z[0] - number("z2").value_or(point.z[0])),
              0.001);
    // The bundled grids that come from PROJ-data have lost their classes. test_transform_circe.py has IGN's.
    for (const auto& [found, expected] :
         {std::pair{point.details[0].precision, row.at("precision")},
          {point.details[0].vertical_precision, row.at("precision_vertical")}}) {
      if (found == "no info" && !expected.empty()) continue;
      EXPECT_EQ(found, expected);
      classes += expected.empty() ? 0 : 1;
    }
    ++checked;
  }
  EXPECT_GE(checked, 470U);
  EXPECT_GE(classes, 199U);
}

}  // namespace
}  // namespace proj_ign::route
