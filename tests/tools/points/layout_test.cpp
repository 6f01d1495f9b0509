#include "points/layout/layout.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "base/error.h"
#include "base/text.h"
#include "tools/points/expectations.h"

namespace proj_ign::points {
namespace {

using test::degrees_in_france;
using test::lambert2;
using testing::AllOf;
using testing::HasSubstr;

/// "x,y[,z] after N" with columns from 1, or the error.
std::string found(std::string_view text, const Expectation& expected = lambert2(),
                  const LayoutOptions& options = {}) {
  try {
    const Layout layout = find_layout({"f", text}, expected, options);
    std::vector<std::string> readings;
    for (const Reading& reading : layout.readings) readings.push_back(reading.text());
    return cat(joined(readings, " and "), " after ", layout.preamble_lines);
  } catch (const DataError& error) {
    return error.what();
  }
}

TEST(Layout, WithoutAHeaderGoesByTheArea) {
  EXPECT_EQ(found("600123,45 2428456,78"), "1,2 after 0");
  EXPECT_EQ(found("1001 600123.45 2428456.78 35"), "2,3,4 after 0");
  EXPECT_EQ(found("500001;600123;2428456;20801"), "2,3 after 0");
  EXPECT_EQ(found("\t0\t12\t600123\t2428456\t70\t0.001 *note"), "4,5,6 after 0");
  EXPECT_EQ(found("P1 600 123,45 2 428 456,78"), "2,3 after 0");
  EXPECT_EQ(found("P1,2428456.78,600123.45"), "3,2 after 0");
}

TEST(Layout, TakesLongitudeFirstUnlessOnlyTheOtherOrderFits) {
  EXPECT_EQ(found("3 46 0", degrees_in_france()), "1,2,3 after 0");
  EXPECT_EQ(found("2.35 48.85 5.5", degrees_in_france()), "1,2,3 after 0");
  EXPECT_EQ(found("1 2.35 48.85", degrees_in_france()), "2,3 after 0");
  EXPECT_EQ(found("669854972,46.15,4.92,Clocher,287.35", degrees_in_france()), "3,2 after 0");
  EXPECT_EQ(found("48d23'24\"N 4d28'48\"O", degrees_in_france()), "2,1 after 0");
  EXPECT_EQ(found("48 23 24 N 2 48 30 E", degrees_in_france()), "2,1 after 0");
}

TEST(Layout, NamesEachPlausibleReading) {
  EXPECT_THAT(found("1 45.5 3.2", degrees_in_france()),
              AllOf(HasSubstr("--columns 1,2,3"), HasSubstr("--columns 3,2")));
  EXPECT_EQ(found("X1;Y1;X2;Y2\n600000;2400000;610000;2410000"), "1,2 and 3,4 after 1");
  Expectation anywhere = degrees_in_france();
  anywhere.in_france = anywhere.fits;
  anywhere.fits = [](Vec3 point) { return std::abs(point.y) <= 90; };
  EXPECT_THAT(found("48.85 2.35", anywhere), AllOf(HasSubstr("--columns 1,2"), HasSubstr("--columns 2,1")));
  EXPECT_EQ(found("2.35 48.85", anywhere), "1,2 after 0");
  EXPECT_EQ(found("7 2.35 48.85", anywhere), "2,3 after 0");
  EXPECT_EQ(found("13.4 52.5", anywhere), "1,2 after 0");
}

TEST(Layout, FollowsTheHeader) {
  EXPECT_EQ(found("alt;NORD;N°;Est\n12;2428456;1;600123"), "4,2,1 after 1");
  EXPECT_EQ(found("N;X;Y;code\n1;600123;2428456;12"), "2,3 after 1");
  EXPECT_EQ(found("X_WGS84,Y_WGS84,X_L2,Y_L2\n2.3,48.8,600123,2428456"), "3,4 after 1");
  EXPECT_EQ(found("Points X Y du lot\n\nid X Y\nP 600123 2428456"), "2,3 after 3");
  EXPECT_EQ(found("Nom du point X Y\nP 600123 2428456"), "2,3 after 1");
  // The header is believed, and the points will be refused.
  EXPECT_EQ(found("X;Y\n2428456;600123"), "1,2 after 1");
}

TEST(Layout, TakesUnitsFromTheHeaderOrTheRowBelow) {
  EXPECT_EQ(find_layout({"f", "X (hm);Y (hm)\n6000;24010"}, lambert2(), {}).sample_points.at(0).y, 2401000);
  EXPECT_EQ(find_layout({"f", "X;Y\nkm;km\n600;2401"}, lambert2(), {}).sample_points.at(0).y, 2401000);
}

TEST(Layout, TellsATitleFromADamagedFirstPoint) {
  EXPECT_EQ(found("Levé du 12 mars 2020\nP2 600123 2428456"), "2,3 after 1");
  EXPECT_EQ(found("P1 abc 2428456\nP2 600123 2428456"), "2,3 after 0");
  EXPECT_EQ(found("P1 6OO123 24284S6\nP2 600123 2428456"), "2,3 after 0");
  EXPECT_EQ(found("2428456\nP2 600123 2428456"), "2,3 after 0");
  EXPECT_EQ(found("id,x,y\nP1,NaN,NaN\nP2,600123,2428456"), "2,3 after 1");
}

TEST(Layout, SuspectsPackedAngles) {
  std::string packed;
  std::string decimal;
  for (int i = 0; i < 12; ++i) {
    packed += cat(2, '.', 10 + i * 4, 59 - i * 4, " 47.0", i % 10, 10 + i * 3, '\n');
    decimal += cat(2, '.', 10 + i * 7, 59 - i * 4, " 47.0", i % 10, 10 + i * 3, '\n');
  }
  EXPECT_THAT(found(packed, degrees_in_france()), HasSubstr("--from-unit packed-dms"));
  EXPECT_EQ(found(packed, degrees_in_france(), {.unit = Unit::deg}), "1,2 after 0");
  EXPECT_EQ(found(decimal, degrees_in_france()), "1,2 after 0");
}

TEST(Layout, ObeysTheOptions) {
  const char* text = "t\na;b;c;d\n600000;2400000;610000;2410000";
  EXPECT_EQ(found(text, lambert2(), {.columns = {"3,4"}}), "3,4 after 2");
  EXPECT_EQ(found(text, lambert2(), {.columns = {"C,b,a"}}), "3,2,1 after 2");
  EXPECT_THAT(found(text, lambert2(), {.separator = ','}), HasSubstr("no points"));
}

}  // namespace
}  // namespace proj_ign::points
