#include "route/names.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "base/error.h"

namespace proj_ign::route {
namespace {

/// The code, or the error.
std::string named(const std::string& text) {
  Elsewhere nowhere;
  try {
    return crs_named(text, nowhere).code();
  } catch (const UsageError& error) {
    return error.what();
  }
}

TEST(Names, AreThoseThatPeopleUse) {
  for (const char* name : {"2154", "epsg:2154", "Lambert-93", "lambert 93", "L93",
                           "urn:ogc:def:crs:EPSG::2154", "http://www.opengis.net/def/crs/EPSG/0/2154"})
    EXPECT_EQ(named(name), "EPSG:2154") << name;
  for (const char* name : {"Lambert II étendu", "lambert 2 etendu", "Lambert II carto"})
    EXPECT_EQ(named(name), "EPSG:27572") << name;
  EXPECT_EQ(named("102110"), "ESRI:102110");
  EXPECT_EQ(named("CC49+5720"), "EPSG:3949+5720");
  EXPECT_EQ(named("l93+h"), "EPSG:2154+h");
}

TEST(Names, ThatAreWrongOrAmbiguousGetSuggestions) {
  EXPECT_THAT(named("lambret93"),
              testing::AllOf(testing::HasSubstr("EPSG:2154"), testing::HasSubstr("lambret93")));
  EXPECT_THAT(named("lambert2"),
              testing::AllOf(testing::HasSubstr("EPSG:27562"), testing::HasSubstr("EPSG:27572")));
}

TEST(Names, AreSearchedWithoutCaseOrAccents) {
  EXPECT_THAT(search("REUNION gauss"), testing::Contains(testing::Field(&Entry::usual_code, "EPSG:3727")));
}

}  // namespace
}  // namespace proj_ign::route
