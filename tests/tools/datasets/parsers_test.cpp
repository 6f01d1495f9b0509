// The fuzz targets, on their samples and on seeded damage to them.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "base/error.h"
#include "base/files.h"
#include "base/os.h"
#include "datasets/editing/files.h"
#include "support/test_files.h"
#include "tools/datasets/fuzz/targets.h"

namespace proj_ign::datasets {
namespace {

using testing::HasSubstr;

std::string content_of(const std::string& file) { return read_file(test::source_file(file), 1U << 20U); }
std::string sample(const std::string& name) { return content_of("tests/tools/datasets/samples/" + name); }

class Parsers : public testing::Test {
 protected:
  /// The editors must do without it.
  void SetUp() override { os::set_variable("PROJ_IGN_GDAL", "no such library"); }

  /// The sample itself is accepted, and some of its mutations are refused.
  static void mutate(void (*target)(std::string_view), const std::string& original, int rounds = 400) {
    ASSERT_NO_THROW(target(original));
    std::mt19937 random{21};
    int refused = 0;
    for (int round = 0; round < rounds; ++round) {
      std::string bytes = original;
      for (std::size_t changes = 1 + random() % 3; changes > 0 && !bytes.empty(); --changes) {
        const std::size_t at = random() % bytes.size();
        const std::size_t kind = random() % 4;
        if (kind == 0) bytes[at] = static_cast<char>(random());
        if (kind == 1) bytes[at] = bytes[random() % bytes.size()];
        if (kind == 2) bytes.erase(at, random() % 12);
        if (kind == 3) bytes.insert(at, bytes.substr(random() % bytes.size(), random() % 40));
      }
      try {
        target(bytes);
      } catch (const DataError&) {
        ++refused;
      }
    }
    EXPECT_GT(refused, 0);
  }
};

// Circé takes Brest, 95655.15 2398672.67, to 147078.3356 6836175.3334.
TEST_F(Parsers, ConvertTheirSamplesWithNeitherGdalNorProj) {
  EXPECT_THAT(fuzz::convert({"a.geojson"}, sample("geojson")), HasSubstr("[147078.3356,6836175.3334,0]"));
  EXPECT_THAT(fuzz::convert({"a.gml", "a.gfs"}, sample("gml")),
              HasSubstr("<gml:pos>147078.3356 6836175.3334<"));
  EXPECT_THAT(fuzz::convert({"a.mif", "a.mid"}, sample("mif")), HasSubstr("Point 147078.3356 6836175.3334"));
}

TEST_F(Parsers, OfTextSurviveDamage) {
  mutate(fuzz::geojson, sample("geojson"));
  mutate(fuzz::gml, sample("gml"));
  mutate(fuzz::mif, sample("mif"));
  mutate(fuzz::system_name, sample("system_name"));
  mutate(fuzz::ledger, sample("ledger"));
  mutate(fuzz::project, sample("project"), 100);
}

TEST_F(Parsers, OfShapefilesSurviveDamage) {
  std::string shapes = content_of("tests/data/layers/no_prj.shp");
  // Its three points are in Lambert III, which is Lambert II étendu less some 1,700 km.
  for (std::size_t y = 120; y < shapes.size(); y += 28) store(&shapes[y], load<double>(&shapes[y]) + 1.7e6);
  mutate(fuzz::shapefile, cat(shapes, fuzz::separator, content_of("tests/data/layers/no_prj.shx"),
                              fuzz::separator, content_of("tests/data/layers/no_prj.dbf")));
}

template <class... Numbers>
std::string bytes_of(Numbers... numbers) {
  std::string bytes;
  ((bytes.resize(bytes.size() + sizeof numbers), store(&bytes[bytes.size() - sizeof numbers], numbers)), ...);
  return bytes;
}

TEST_F(Parsers, OfGeometriesSurviveDamage) {
  const std::string brest = bytes_of(95655.15, 2398672.67);
  const std::string box = brest + brest;
  // A GeoPackage's collection of one arc, and SpatiaLite's of one compressed line.
  mutate(fuzz::blob,
         bytes_of('G', 'P', '\0', '\3', 27572) + box + bytes_of('\1', 7, 1, '\1', 8, 3) + brest + box, 3000);
  mutate(fuzz::blob,
         bytes_of('\0', '\1', 27572) + box + bytes_of('\x7C', 5, 1, '\x69', 1'000'002, 3) + brest +
             bytes_of(1.F, 1.F) + brest + '\xFE',
         3000);
}

TEST(Threads, ALongTextIsWrittenInOrderAndItsBoundsAreFilledInLast) {
  std::string line = "[95655.15,2398672.67]";
  std::string expected = "[147078.3356,6836175.3334]";
  for (int doubling = 0; doubling < 16; ++doubling) {
    line += ',' + line;
    expected += ',' + expected;
  }
  const std::string result =
      fuzz::convert({"a.geojson"}, R"({"bbox":[0,0,1,1],"type":"LineString","coordinates":[)" + line + "]}");
  EXPECT_THAT(result.substr(0, 200), HasSubstr("[147078.33560,6836175.3334,147078.33560,6836175.3334]"));
  EXPECT_TRUE(result.ends_with(":[" + expected + "]}"));
}

}  // namespace
}  // namespace proj_ign::datasets
