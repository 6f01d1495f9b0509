#include <gtest/gtest.h>
#include <proj.h>

#include <memory>

#include "grid/formats.h"
#include "grids/compare.h"
#include "grids/ntv2_header.h"
#include "grids/resample.h"
#include "grids/reshape.h"
#include "grids/tiff.h"
#include "plugin/grid/samples.h"

namespace proj_ign::grids {
namespace {
using namespace test;

GridValues values_at(const GridFile& file, double longitude, double latitude) {
  const auto location = file.locate(longitude, latitude);
  return (location ? location->values() : std::nullopt).value_or(GridValues{NAN, NAN, NAN});
}

Comparison compared(const GridFile& first, const GridFile& second) {
  return Pair{first, second}.compare().value_or(Comparison{.rms = NAN});
}

Box random_box(const Lattice& lattice, Dice& dice) {
  const double west = dice.between(lattice.west, lattice.east());
  const double south = dice.between(lattice.south, lattice.north());
  return {west, south, dice.between(west, lattice.east()), dice.between(south, lattice.north())};
}

TEST(Reshape, ACutGivesTheSameValuesAllOverItsBounds) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Dice dice{seed};
    GridFile file = file_of(dice.grid(static_cast<GridKind>(seed % 3)));
    file.subgrids[0].grid.spline_window = seed % 4 == 0 ? 4 : 0;
    const Box box = random_box(file.first().lattice, dice);
    const Reshaped part = reshape(file, {.bounds = box, .keep_spline = true});
    EXPECT_TRUE(!part.resampled && part.notes.empty());
    for (const double x : {box.west, box.east}) {
      for (const double y : {box.south, box.north})
        EXPECT_NEAR(values_at(part.file, x, y)[0], values_at(file, x, y)[0], 1e-7) << seed;
    }
  }
}

TEST(Reshape, AStepThatDividesTheOldOneChangesNothing) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    Dice dice{seed};
    const Lattice lattice{dice.figure(-100, 100, 10), 44.1, 0.1, 0.2, 4, 3};
    const GridFile file = file_of(tabulated(
        GridKind::vertical, lattice, [&](double, double, std::size_t) { return dice.between(40, 50); }));
    const Reshaped finer = reshape(file, {.step = 0.1 / static_cast<double>(1 + seed % 5)});
    EXPECT_TRUE(finer.notes.empty());
    const double x = dice.between(lattice.west, lattice.east());
    EXPECT_NEAR(values_at(finer.file, x, 44.5)[0], values_at(file, x, 44.5)[0], 1e-9) << seed;
  }
}

TEST(Reshape, NeverExtrapolatesAndKeepsToTheLimits) {
  const GridFile file = read(sample("geoid.tac"));
  const Reshaped coarse = reshape(file, {.step = 0.4});
  EXPECT_EQ(coarse.notes,
            std::vector<std::string>{"the step does not divide the extent: the output ends at 1.1 W 44.8 N"});
  EXPECT_EQ(reshape(file, {.bounds = Box{-1, 44, 6, 45}}).notes,
            std::vector<std::string>{
                "the bounds reach beyond the grid: the output covers 1 W 44 N to 0.75 W 45 N"});
  EXPECT_THROW(reshape(file, {.step = 2}), UsageError);
  EXPECT_THROW(reshape(file, {.step = 1e-5}), UsageError);
  EXPECT_TRUE(reshape(file, {.bounds = Box{5, 44, 6, 45}}).file.subgrids.empty());
}

TEST(Reshape, ChildrenFollowTheirParentOrMergeIntoIt) {
  const GridFile file = read(sample("nested.gsa"));
  EXPECT_EQ(reshape(file, {.bounds = Box{1.1, 45.1, 2.9, 45.9}}).file.subgrids.at(1).parent, 0);
  EXPECT_EQ(reshape(file, {.bounds = Box{2.1, 45.1, 2.9, 45.9}}).file.subgrids.size(), 1);
  const GridFile merged = reshape(file, {.step = 0.25}).file;
  EXPECT_EQ(merged.subgrids.size(), 1);
  for (const double x : {1.6, 2.6})
    EXPECT_DOUBLE_EQ(values_at(merged, x, 45.6)[1], values_at(file, x, 45.6)[1]);
}

TEST(Ntv2Header, NamesStayDistinctOnceCut) {
  GridFile file = read(sample("nested.gsa"));
  file.subgrids[0].name = "Metropole nord";
  file.subgrids[1].name = "Metropole sud";
  EXPECT_EQ(fill_ntv2_header(file, file).size(), 2);
  EXPECT_EQ(file.subgrids[0].name, "Metropol");
  EXPECT_EQ(file.subgrids[1].name, "GRID1");
}

TEST(Compare, MeasuresOnTheGround) {
  const auto uniform = [](GridKind kind, GridValues values) {
    return file_of(tabulated(kind, {0, 59.9999, 1e-4, 1e-4, 2, 2},
                             [&](double, double, std::size_t band) { return values.at(band); }));
  };
  // On GRS 80 at 60 N, a degree is 55,800 m along the parallel and 111,412 m along the meridian.
  const Comparison horizontal =
      compared(uniform(GridKind::horizontal_offset, {}), uniform(GridKind::horizontal_offset, {1, -1}));
  EXPECT_NEAR(horizontal.largest.difference.x, 55'800 / 3600.0, 1e-3);
  EXPECT_NEAR(horizontal.largest.difference.y, -111'412 / 3600.0, 1e-3);
  const auto geocentric = GridKind::geocentric_translation;
  const Comparison polar = compared(uniform(geocentric, {}), uniform(geocentric, {0, 0, 2}));
  EXPECT_NEAR(polar.largest.difference.y, 1, 1e-4);
  EXPECT_NEAR(polar.largest.difference.z, std::sqrt(3), 1e-4);
  EXPECT_NEAR(polar.rms, 2, 1e-9);
}

TEST(Compare, FindsOneWrongNodeAndItsShareOfTheRms) {
  const GridFile sound = file_of(
      tabulated(GridKind::vertical, {0, 40, 1, 1, 4, 4}, [](double, double, std::size_t) { return 0; }));
  GridFile damaged = sound;
  damaged.subgrids[0].grid.values[6] = 0.9;
  const Comparison result = compared(sound, damaged);
  EXPECT_TRUE(result.summary().starts_with("largest 900.00 mm at 2 E 41 N")) << result.summary();
  EXPECT_EQ(result.nodes_apart, 1);
  // The square of a bilinear peak of height h integrates to (2 h / 3)², over nine cells.
  EXPECT_NEAR(result.rms, 0.2, 1e-3);
}

TEST(Compare, LooksWhereTheLinesOfTwoLatticesCross) {
  const GridFile ridge = file_of(tabulated(GridKind::vertical, {0, 0, 1, 2, 3, 2},
                                           [](double x, double, std::size_t) { return x == 1 ? 1 : 0; }));
  const GridFile valley = file_of(tabulated(GridKind::vertical, {0, 0, 2, 1, 2, 3},
                                            [](double, double y, std::size_t) { return y == 1 ? -1 : 0; }));
  EXPECT_EQ(compared(ridge, valley).largest.size, 2);
}

/// The largest distance, in metres, between `file` and what stock PROJ makes of `bytes`.
double stock_error(const GridFile& file, const std::string& bytes, const std::string& extension,
                   const Box& box) {
  const TemporaryFolder folder;
  const std::string path = folder / ("grid" + extension);
  write_file(path, bytes);
  const std::array operations{"hgridshift", "xyzgridshift +grid_ref=output_crs +ellps=GRS80 +inv",
                              "vgridshift +multiplier=1"};
  const std::string text = cat(
      "+proj=pipeline +step +proj=", operations.at(static_cast<std::size_t>(file.kind())), " +grids=", path);
  const std::unique_ptr<PJ, decltype(&proj_destroy)> stock{proj_create(nullptr, text.c_str()), proj_destroy};
  if (!stock) return HUGE_VAL;
  Dice dice{1};
  double largest = 0;
  for (int i = 0; i < 2000; ++i) {
    const Geographic point{Angle::from_degrees(dice.between(box.west, box.east)),
                           Angle::from_degrees(dice.between(box.south, box.north))};
    const auto [first, second, third] = values_at(file, point.longitude.degrees(), point.latitude.degrees());
    if (std::isnan(first)) continue;
    const bool geocentric = file.kind() == GridKind::geocentric_translation;
    const Vec3 in = geocentric ? grs80.to_geocentric(point)
                               : Vec3{point.longitude.radians(), point.latitude.radians(), 0};
    const PJ_XYZ out = proj_trans(stock.get(), PJ_FWD, proj_coord(in.x, in.y, in.z, 0)).xyz;
    const Vec3 moved = Vec3{out.x, out.y, out.z} - in;
    const Vec3 miss = geocentric ? moved + Vec3{first, second, third}
                      : file.kind() == GridKind::vertical
                          ? moved - Vec3{0, 0, first}
                          : grs80.a * (moved - Angle::from_arc_seconds(1).radians() * Vec3{first, second, 0});
    const double size = std::sqrt(dot(miss, miss));
    if (!(size <= largest)) largest = size;
  }
  return largest;
}

TEST(StockProj, ReadsEveryFormatAsWeDo) {
  const GridFile translations = bundled("gr3df97a.txt");
  const GridFile offsets = reshape(translations, {.bounds = Box{-2, 47, 3, 49}, .to_offsets = true}).file;
  for (const GridFile& file :
       {translations, bundled("gr3dnc03a.igngrid"), offsets, read(sample("nested.gsa")),
        bundled("rac23.igngrid"), bundled("rar07.igngrid"), bundled("ggpf10-tahiti.igngrid")}) {
    SCOPED_TRACE(extent_name(file.first().lattice));
    const Box box = file.first().lattice.box();
    EXPECT_LT(stock_error(file, write_tiff(file), ".tif", box), 1e-4);
    if (file.kind() == GridKind::vertical) {
      EXPECT_LT(stock_error(file, write_gtx(file.first()), ".gtx", box), 1e-4);
    } else if (file.kind() == GridKind::horizontal_offset) {
      for (const auto order : {std::endian::little, std::endian::big})
        EXPECT_LT(stock_error(file, write_ntv2(file, order), ".gsb", box), 1e-4);
    }
  }
}

TEST(StockProj, FollowsASplineOnceItIsOversampled) {
  GridFile kerguelen = bundled("ggker08v2.igngrid");
  kerguelen.subgrids[0].grid.spline_window = 4;
  const Box box{69, -49.6, 69.6, -49.1};
  EXPECT_GT(stock_error(kerguelen, write_tiff(kerguelen), ".tif", box), 0.001);
  EXPECT_LT(stock_error(kerguelen, write_tiff(reshape(kerguelen, {.bounds = box}).file), ".tif", box),
            0.0003);
}

}  // namespace
}  // namespace proj_ign::grids
