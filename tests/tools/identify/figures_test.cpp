// Definitions without names, as old files have them.
#include "registry/figures.h"

#include <gtest/gtest.h>

#include "base/text.h"
#include "datasets/crs/definition.h"

namespace proj_ign::registry {
namespace {

constexpr const char* clarke = "6378249.2,293.4660212936269";

/// The closest system, if the definition is close enough to be it.
std::string_view matched(const char* ellipsoid, const char* meridian, const char* longitude,
                         const char* northing) {
  const Figures figures =
      datasets::read_wkt1(
          cat(R"(PROJCS["unnamed",GEOGCS["unnamed",DATUM["unknown",SPHEROID["unnamed",)", ellipsoid,
              R"(]],PRIMEM["x",)", meridian,
              R"(],UNIT["degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic_1SP"],PARAMETER["latitude_of_origin",46.8],)",
              R"(PARAMETER["central_meridian",)", longitude,
              R"(],PARAMETER["scale_factor",0.99987742],PARAMETER["false_easting",600000],)",
              R"(PARAMETER["false_northing",)", northing, R"(],UNIT["metre",1]])"))
          .figures;
  const Comparison closest = compare_with_all(figures).front();
  return is_close(figures, closest) ? closest.system->code : "none";
}

TEST(Figures, MatchWhereverTheMeridianOfParisIsWritten) {
  EXPECT_EQ(matched(clarke, "2.33722917", "0", "2200000"), "EPSG:27572");
  EXPECT_EQ(matched(clarke, "0", "2.337229167", "2200000"), "EPSG:27572");
  EXPECT_EQ(matched(clarke, "0", "2.33723", "200000"), "EPSG:27562");
}

TEST(Figures, ThatDifferMatchNothing) {
  EXPECT_EQ(matched(clarke, "0", "0", "2200000"), "none");
  EXPECT_EQ(matched(clarke, "2.33722917", "0", "2200010"), "none");
  EXPECT_EQ(matched("6378137,298.257222101", "2.33722917", "0", "2200000"), "none");
}

}  // namespace
}  // namespace proj_ign::registry
