// Files as surveyors have them. The coordinates were printed by Circé 5.5.0.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tools/points/conversion.h"

namespace proj_ign::points {
namespace {

using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;

std::string output(std::string_view text, const Settings& settings) {
  const test::Conversion done = test::conversion(text, settings);
  return done.complaints.empty() ? done.output : "complaints: " + done.complaints;
}

/// Why nothing was converted.
std::string doubt(std::string_view text, const Settings& settings) {
  const test::Conversion done = test::conversion(text, settings);
  return done.output.empty() ? done.complaints : "no doubt";
}

const Settings from_degrees{"4171", "2154"};
const Settings from_ntf{"27572", "2154"};
const Settings from_gnss{"4965", "2154+5720"};

TEST(Heights, OfNoKnownKindStopTheRun) {
  EXPECT_THAT(doubt("id,X,Y,Z\nG1,651440.22,6861805.24,35.10\n", {"lambert93", "CC49+5720"}),
              AllOf(HasSubstr("--from EPSG:2154+h"), HasSubstr("--from EPSG:2154+EPSG:5720")));
  for (const char* heading : {"altitude NGF", "Z IGN69", "alti", "Cote NGF (m)", "orthometric height"})
    EXPECT_THAT(doubt(cat("id;lon;lat;", heading, "\nG1;2,35;48,85;35,10\n"), from_gnss),
                HasSubstr("says otherwise"))
        << heading;
  EXPECT_THAT(doubt("X;Y;h ellipsoïdale\n651440;6861805;80\n", {"2154+5720", "2154+h"}),
              HasSubstr("says otherwise"));
}

TEST(Heights, OfOtherThingsAreLeftAlone) {
  for (const char* other :
       {"h_antenne", "Hauteur d'antenne", "antenna height", "hauteur canne", "sigma_h", "profondeur"}) {
    for (const char* height : {"hell", "Haut. ellips.", "ellipsoidal height"}) {
      EXPECT_THAT(output(cat("lon;lat;", other, ';', height, "\n2,35;48,85;2,00;79,10\n"), from_gnss),
                  EndsWith(";2,00;35,3045\n"))
          << other << ' ' << height;
    }
  }
  EXPECT_THAT(output("X;Y;hauteur;NGF\n575664.9553;6296036.6349;12;278.4203\n", {"2154+5720", "2154+h"}),
              EndsWith(";12;327.2123\n"));
  EXPECT_THAT(
      doubt("P1 651440.22 6861805.24 12 79.20\nP2 651540.22 6861905.24 14 80.20\n", {"2154+h", "2154+5720"}),
      AllOf(HasSubstr("--columns 2,3,4"), HasSubstr("--columns 2,3,5")));
}

TEST(Angles, TakeTheirHemisphereFromACellOrAHeading) {
  for (const char* text :
       {"id;lat;NS;lon;EW\nBrest;48.39;N;4.48;W\n", "id;lat;hem;lon;hem\nBrest;48.39;nord;4.48;ouest\n",
        "id;NS;lat;EO;lon\nBrest;N;48.39;O;4.48\n", "id;Latitude N;Longitude Ouest\nBrest;48.39;4.48\n",
        "id;Latitude (°N);Longitude (°W)\nBrest;48.39;4.48\n", "id;lat_N;lon_W\nBrest;48.39;4.48\n"}) {
    EXPECT_EQ(output(text, from_degrees).substr(0, 4), "id;Y") << text;
    EXPECT_THAT(output(text, from_degrees), EndsWith("\nBrest;6836175.3338;147078.3305\n")) << text;
  }
}

TEST(Angles, MaySpanCells) {
  for (const char* header :
       {"id;lat_d;lat_m;lat_s;lon_d;lon_m;lon_s", "id;Latitude;min;sec;Longitude;min;sec",
        "id;lat°;lat′;lat″;lon°;lon′;lon″", "id;LatDeg;LatMin;LatSec;LonDeg;LonMin;LonSec"}) {
    EXPECT_THAT(output(cat(header, "\nParis;48;51;24.1;2;21;03.5\n"), from_degrees),
                testing::MatchesRegex("id;Y(.m.)?;X(.m.)?\nParis;6862046.5006;652379.0254\n"))
        << header;
  }
  EXPECT_EQ(output("Paris 2 21 03.5 48 51 24.1\n", from_degrees), "Paris 652379.0254 6862046.5006\n");
  EXPECT_THAT(output("d;m;s;D;M;S\n-4;28;48;48;23;24\n", from_degrees),
              EndsWith("\n147078.3305;6836175.3338\n"));
}

TEST(Angles, HaveTheUnitOfTheirHeading) {
  for (const char* unit : {"DD.MMSS", "DMS", "sexagésimal"})
    EXPECT_THAT(output(cat("lon (", unit, ");lat (", unit, ")\n2.2103;48.5124\n"), from_degrees),
                EndsWith("\n652368.8096;6862043.4957\n"))
        << unit;
  EXPECT_THAT(output("lon (degrés décimaux);lat (degrés décimaux)\n0.0142;48.8566\n",
                     {.from = "4807", .to = "2154", .resolution = 0.01}),
              EndsWith("\n652360.72;6862028.76\n"));
  std::string site;
  for (int i = 0; i < 20; ++i)
    site += cat('P', i, " 2.21", 10 + i * 17 % 49, "04842 48.51", 10 + i * 29 % 49, "76128\n");
  EXPECT_THAT(doubt(site, from_degrees), HasSubstr("--from-unit packed-dms"));
}

TEST(Quotes, ThatStrayHideNoRow) {
  for (const auto& marks : {std::pair{"\"", "\""}, {"\"tuyau 4", "tuyau 6\""}}) {
    const auto file = [&](const char* point) {
      return cat("id;X;Y;note\nA;", point, marks.first, "\nB;", point, "ok\nC;", point, marks.second, "\nD;",
                 point, "ok\n");
    };
    EXPECT_EQ(output(file("600123.45;2428456.78;"), from_ntf), file("651440.2262;6861805.2445;"));
  }
}

TEST(Pairs, AreAllConverted) {
  EXPECT_EQ(output("X;Y;XFIN;YFIN\n600123,45;2428456,78;95655,15;2398672,67\n", from_ntf),
            "X;Y;XFIN;YFIN\n651440,2262;6861805,2445;147078,3356;6836175,3334\n");
  EXPECT_EQ(output("id,WKT\n1,\"LINESTRING (95655.15 2398672.67,600123.45 2428456.78)\"\n", from_ntf),
            "id,WKT\n1,\"LINESTRING (147078.3356 6836175.3334,651440.2262 6861805.2445)\"\n");
}

TEST(Pairs, InOneCellOutrankNumbersThatHappenToFit) {
  EXPECT_EQ(output("geo_point_2d;nom;quai;ligne\n48.39, -4.48;Port;2;47\n", from_degrees),
            "geo_point_2d;nom;quai;ligne\n147078.3305, 6836175.3338;Port;2;47\n");
}

TEST(Headings, AreTrueOfTheOutput) {
  EXPECT_EQ(output("LATITUDE (WGS84);LONGITUDE (WGS84)\n48,39;-4,48\n", {"wgs84", "2154"}),
            "Y_EPSG2154;X_EPSG2154\n6836175,3338;147078,3305\n");
  EXPECT_EQ(output("GPS_X,GPS_Y\n48.39,-4.48\n", {"wgs84", "2154"}),
            "X_EPSG2154,Y_EPSG2154\n147078.3305,6836175.3338\n");
  EXPECT_THAT(output("% a log\n%  GPST  latitude(deg) longitude(deg)  height(m)  Q\n2024/09/03 08:12:00.000  "
                     "48.39  -4.48  100.0  1\n",
                     from_degrees),
              AllOf(HasSubstr("Y(m) X(m)"), HasSubstr("6836175.3338  147078.3305  100.0  1")));
  EXPECT_EQ(output("id;X;Y\nA;95655.15;2398672.67\nB;1;2\n", {.from = "27572", .to = "2154", .appends = true})
                .substr(0, 12),
            "complaints: ");
  EXPECT_EQ(output("id;X;Y\nA;95655.15;2398672.67\n", {.from = "27572", .to = "2154", .appends = true}),
            "id;X;Y;X_EPSG2154;Y_EPSG2154\nA;95655.15;2398672.67;147078.3356;6836175.3334\n");
}

TEST(Systems, MayDifferByRow) {
  const char* text =
      "x;y;epsg\n652301.56;6861302.73;2154\n338767.16;7690355.57;2975\n707904.65;1614967.89;5490\n";
  EXPECT_EQ(output(text, {.to = "wgs84", .system_column = "epsg", .resolution = 1}),
            "x;y;epsg\n2.350000;48.850000;4326\n55.450000;-20.880000;4326\n-61.070000;14.600000;4326\n");
  EXPECT_THAT(doubt(text, {"2154", "wgs84"}), HasSubstr("--from-column 3"));
}

TEST(Lines, ThatAreSkippedMayBeMany) {
  std::string head;
  for (int i = 0; i < 5000; ++i) head += "1 2 some notes on the survey\n";
  EXPECT_EQ(output(head + "95655.15 2398672.67\n", {.from = "27572", .to = "2154", .skipped_lines = 5000}),
            head + "147078.3356 6836175.3334\n");
}

TEST(Threads, ConvertALongFileAsOneDoes) {
  std::string text, expected;
  for (int i = 0; i < 40'000; ++i) {
    text += cat('P', i, ";95655.15;2398672.67\n");
    expected += cat('P', i, ";147078.3356;6836175.3334\n");
  }
  EXPECT_TRUE(output(text, {.from = "27572", .to = "2154", .threads = 3}) == expected);
}

}  // namespace
}  // namespace proj_ign::points
