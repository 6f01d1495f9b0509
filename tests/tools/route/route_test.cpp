// Pairs that are off Circé's list. The expected values follow from Circé's for the listed ones.
#include "route/route.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "base/error.h"
#include "route/names.h"

namespace proj_ign::route {
namespace {

using testing::HasSubstr;

/// The point in millimetres, or why it is refused.
std::string routed(const std::string& from, const std::string& to, Vec3 point) {
  Elsewhere nowhere;
  Request request{crs_named(from, nowhere), crs_named(to, nowhere)};
  request.converts_heights = request.source.has_heights() && request.target.has_heights();
  try {
    const Route route{request, nowhere};
    PointBlock block{{point.x}, {point.y}, {point.z}};
    route.run(block);
    if (block.refusals[0] != Refusal::none) return route.cause(block, 0);
    return cat(fixed(block.x[0], 3), ' ', fixed(block.y[0], 3), ' ', fixed(block.z[0], 3));
  } catch (const DataError& error) {
    return error.what();
  }
}

TEST(Route, TakesEverySpellingOfAFrameTheSameWay) {
  for (const char* target : {"2154", "9794", "9793", "IGNF:LAMB93"})
    EXPECT_EQ(routed("4230", target, {-4.48, 48.39, 0}), "146966.522 6836077.807 0.000") << target;
}

TEST(Route, TakesRgf93V2ToV2bAsStockProjDoes) {
  EXPECT_EQ(routed("9793", "9794", {102934.8107, 6848360.4176, 0}), "102934.808 6848360.416 0.000");
  EXPECT_EQ(routed("9794+5720", "9793+5720", {102934.8107, 6848360.4176, 5}), "102934.813 6848360.419 5.000");
  EXPECT_EQ(routed("2154", "9794", {102934.8107, 6848360.4176, 0}), "102934.811 6848360.418 0.000");
}

TEST(Route, TakesAHeightOnASharedFrameToAnAltitude) {
  EXPECT_EQ(routed("wgs84+h", "wgs84+5720", {2.35, 48.85, 100.0002}), "2.350 48.850 56.205");
  EXPECT_EQ(routed("4937", "4258+5720", {2.35, 48.85, 100.0002}), "2.350 48.850 56.205");
  EXPECT_THAT(routed("4979", "32631+5720", {2.35, 48.85, 100.0002}), testing::EndsWith(" 56.205"));
}

TEST(Route, SaysWhyItRefuses) {
  EXPECT_THAT(routed("9781", "9794+5720", {8.74, 41.92, 100}), HasSubstr("outside NGF-IGN69"));
  EXPECT_THAT(routed("4171", "3949", {2.35, 45.1, 0}), HasSubstr("outside RGF93 CC49"));
  EXPECT_THAT(routed("2154+5720", "2154+5719", {652301, 6861302, 50}), HasSubstr("grid install"));
  EXPECT_THAT(routed("27572", "2975", {600000, 2400000, 0}), HasSubstr("RGR92"));
}

}  // namespace
}  // namespace proj_ign::route
