#include <gtest/gtest.h>

#include "datasets/crs/coordsys.h"
#include "datasets/crs/spellings.h"
#include "datasets/editing/bounds.h"
#include "registry/figures.h"

namespace proj_ign::datasets {
namespace {

std::string code_in(std::string_view name) {
  std::string text;
  for (const AuthorityCode& code : codes_in(name)) text += cat(text.empty() ? "" : " ", code.text());
  return text;
}

TEST(SystemNames, GiveTheirCodesInEverySpelling) {
  for (const char* name :
       {"EPSG:27572", "epsg:27572", "urn:ogc:def:crs:EPSG::27572", "urn:x-ogc:def:crs:EPSG:6.11:27572",
        "http://www.opengis.net/gml/srs/epsg.xml#27572", "https://www.opengis.net/def/crs/EPSG/0/27572"})
    EXPECT_EQ(code_in(name), "EPSG:27572") << name;
  EXPECT_EQ(code_in("http://registre.ign.fr/ign/IGNF/crs/IGNF/RGF93LAMB93"), "IGNF:RGF93LAMB93");
  EXPECT_EQ(code_in("urn:ogc:def:crs:OGC:1.3:CRS84"), "EPSG:4326");
  EXPECT_EQ(code_in("urn:ogc:def:crs,crs:EPSG::3946,crs:EPSG::5720"), "EPSG:3946 EPSG:5720");
  EXPECT_EQ(code_in("http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/3946&"
                    "2=http://www.opengis.net/def/crs/EPSG/0/5720"),
            "EPSG:3946 EPSG:5720");
  EXPECT_EQ(code_in("_FME_0"), "");
}

TEST(CoordSys, HasTheParallelsThatIgnPublishesForLambertII) {
  // 45°53'56.108" and 47°41'45.652", in IGN's table of the Lambert zones.
  const auto clause = coordsys_of(route::horizontal_of(*registry::system_of("EPSG:27572")));
  const auto projection = read_coordsys(clause.value_or("")).figures.projection.value_or(Projection{});
  EXPECT_NEAR(projection.parallel_1, 45 + 53 / 60.0 + 56.108 / 3600, 0.0005 / 3600);
  EXPECT_NEAR(projection.parallel_2, 47 + 41 / 60.0 + 45.652 / 3600, 0.0005 / 3600);
}

TEST(CoordSys, OfEachProjectedSystemComputesAsThatSystemDoes) {
  std::size_t written = 0;
  for (const registry::System* system : registry::listed_systems(Geometry::projected)) {
    const auto clause = coordsys_of(route::horizontal_of(*system));
    if (!clause || system->projection.value_or(Projection{}).method == Projection::Method::web_mercator)
      continue;
    ++written;
    EXPECT_LT(registry::compare(read_coordsys(*clause).figures, *system).worst, 0.0005) << *clause;
  }
  EXPECT_GT(written, 50U);
}

TEST(Bounds, OfAnArcHoldItsBulgeAndNotTheRestOfItsCircle) {
  Bounds bounds;
  bounds.add_arc({4, -3}, {4, 3}, {-3, 4});
  EXPECT_EQ(bounds.box(), (Box{0, 0, 5, 5}));
  bounds.add_arc({4, -3}, {4, 3}, {-3, 4}, true);
  EXPECT_EQ(bounds.box(), (Box{-5, -5, 5, 5}));
}

}  // namespace
}  // namespace proj_ign::datasets
