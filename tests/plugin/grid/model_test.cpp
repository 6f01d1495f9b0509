#include <gtest/gtest.h>

#include "grid/figures.h"
#include "grid/geocentric_shift.h"
#include "plugin/grid/samples.h"

namespace proj_ign::test {
namespace {

double value_at(const Grid& grid, double longitude, double latitude) {
  return grid.at(Angle::from_degrees(longitude), Angle::from_degrees(latitude)).value_or(GridValues{NAN})[0];
}

TEST(Interpolation, EveryMethodReproducesABilinearSurface) {
  Dice dice{1};
  for (const std::size_t window : {0, 2, 4, 6, 16}) {
    for (int round = 0; round < 20; ++round) {
      const Lattice lattice = dice.lattice();
      const auto surface = [&](double x, double y, std::size_t) {
        return 3 + (2 + y - lattice.south) * (x - lattice.west) - y;
      };
      Grid grid = tabulated(GridKind::vertical, lattice, surface);
      grid.spline_window = window;
      const double x = dice.between(lattice.west, lattice.east());
      const double y = dice.between(lattice.south, lattice.north());
      EXPECT_NEAR(value_at(grid, x, y), surface(x, y, 0), 1e-9) << window;
      EXPECT_NEAR(value_at(grid, lattice.east(), lattice.north()), grid.values.back(), 1e-9) << window;
    }
  }
}

TEST(Interpolation, SplineIsNaturalAndSlidesAtTheRim) {
  // Through 0, 1, 0, 0 the curvatures solve 4 a + b = -12, a + 4 b = 6: a = -3.6 and b = 2.4. In the middle
  // of a cell, the spline is the mean of its ends less a sixteenth of the sum of their curvatures.
  Grid grid = tabulated(GridKind::vertical, {0, 0, 1, 1, 6, 4},
                        [](double x, double, std::size_t) { return x == 1 ? 1 : 0; });
  grid.spline_window = 4;
  EXPECT_NEAR(value_at(grid, 0.5, 1.3), 0.5 + 3.6 / 16, 1e-12);
  EXPECT_NEAR(value_at(grid, 1.5, 0.2), 0.5 + 1.2 / 16, 1e-12);
  EXPECT_NEAR(value_at(grid, 3.5, 2.9), 0, 1e-12);
}

TEST(Interpolation, KerguelenSplineGivesCircesUndulations) {
  // Circé 5.5.0: longitude, latitude, height and altitude, the last two printed to 0.1 mm.
  const std::vector<std::array<double, 4>> points{{70.1826319002, -49.5523205060, 986.2495, 946.6402},
                                                  {69.1498726241, -49.6538728710, 680.7464, 640.5333},
                                                  {69.0712328531, -49.2964255747, 1041.1039, 999.7749},
                                                  {69.1473858910, -49.2435437510, 819.0449, 778.1115},
                                                  {69.8912910347, -49.6540662705, 1166.6360, 1126.5154}};
  Grid grid = bundled("ggker08v2.igngrid").first();
  grid.spline_window = 4;
  for (const auto& [longitude, latitude, height, altitude] : points) {
    EXPECT_NEAR(value_at(grid, longitude, latitude), height - altitude, 0.00006) << longitude;
  }
}

TEST(Interpolation, RefusesOutsideAndBesideAHole) {
  Grid grid =
      tabulated(GridKind::vertical, {0, 40, 1, 1, 4, 2}, [](double, double, std::size_t) { return 5; });
  grid.values[3] = NAN;
  EXPECT_DOUBLE_EQ(value_at(grid, 0, 40), 5);
  EXPECT_DOUBLE_EQ(value_at(grid, 1.9, 41), 5);
  for (const auto& [x, y] :
       {std::pair{2.1, 40.9}, {-1e-6, 40.5}, {1, 41.000001}, {NAN, 40.5}, {1, HUGE_VAL}}) {
    EXPECT_FALSE(grid.at(Angle::from_degrees(x), Angle::from_degrees(y))) << x << ' ' << y;
  }
}

TEST(Precision, IsThatOfTheNearestNode) {
  Grid grid =
      tabulated(GridKind::vertical, {0, 0, 1, 1, 2, 2}, [](double, double, std::size_t) { return 0; });
  const auto code = [&](double x, double y) {
    return grid.precision_code_at(Angle::from_degrees(x), Angle::from_degrees(y));
  };
  EXPECT_EQ(code(0.4, 0.4), std::nullopt);
  grid.precision_codes = {1, 2, 3, 99};
  EXPECT_EQ(code(0.4, 0.4), 1);
  EXPECT_EQ(code(0.6, 0.4), 2);
  EXPECT_EQ(code(0.4, 0.6), 3);
  EXPECT_EQ(code(1.1, 0.6), std::nullopt);
}

TEST(Precision, ClassesAreCirces) {
  for (const auto& [code, bound] : {std::pair{8, 0.01},
                                    {7, 0.02},
                                    {1, 0.05},
                                    {11, 0.05},
                                    {2, 0.1},
                                    {3, 0.2},
                                    {4, 0.5},
                                    {10, 1},
                                    {5, 2},
                                    {6, 5}}) {
    EXPECT_EQ(precision_bound(code), bound) << code;
  }
  for (const int code : {-1, 0, 9, 12, 99}) EXPECT_EQ(precision_bound(code), std::nullopt) << code;
  EXPECT_EQ(precision_class(GridKind::vertical, 99).name, "no info");
  EXPECT_EQ(precision_class(GridKind::geocentric_translation, 99).name, "over 1 m");
}

TEST(GridFile, TheDeepestSubgridAnswers) {
  const GridFile file = read(sample("nested.gsa"));
  const auto name_at = [&](double longitude, double latitude) {
    const auto location = file.locate(longitude, latitude);
    return location ? location->subgrid->name : "outside";
  };
  EXPECT_EQ(name_at(1.5, 45.5), "TOWN");
  EXPECT_EQ(name_at(1.5 - 360, 45.5), "TOWN");
  EXPECT_EQ(name_at(2.5, 45.5), "COUNTRY");
  EXPECT_EQ(name_at(3.5, 45.5), "outside");
}

TEST(GeocentricShift, GivesTheNodesPrintedInNt111AndComesBack) {
  const GeocentricShift shift{
      std::make_shared<Grid>(bundled("gr3df97a.txt").first()), grs80, {-168, -60, 320}};
  // Section 2: on the parallel 41 N, the longitude, then the shifts north and west in seconds.
  for (const auto& [longitude, north, west] :
       {std::array{10.0, 0.378842, 1.280714}, {9.9, 0.379607, 1.294208}, {9.8, 0.380385, 1.307739}}) {
    const Vec3 ntf = clarke1880_ign.to_geocentric({Angle::from_degrees(longitude), Angle::from_degrees(41)});
    const Vec3 rgf93 = shift.forward(ntf).value_or(Vec3{});
    const Geographic result = grs80.to_geographic(rgf93);
    EXPECT_NEAR(result.latitude.arc_seconds() - 41 * 3600, north, 6e-7);
    EXPECT_NEAR(longitude * 3600 - result.longitude.arc_seconds(), west, 6e-7);
    const Vec3 miss = shift.inverse(rgf93).value_or(Vec3{}) - ntf;
    EXPECT_LT(std::sqrt(dot(miss, miss)), 1e-6);
  }
  const Vec3 madrid = grs80.to_geocentric({Angle::from_degrees(-3.7), Angle::from_degrees(40.4)});
  EXPECT_FALSE(shift.forward(madrid));
  EXPECT_FALSE(shift.inverse(madrid));
  EXPECT_FALSE(shift.forward({NAN, 0, 0}));
  EXPECT_THROW((GeocentricShift{std::make_shared<Grid>(), grs80, {}}), DataError);
}

TEST(Figures, DecimalsAreRecoveredOnlyWhenEveryFloatHasThem) {
  std::vector<double> published{-168.253F, 320.17F, NAN};
  recover_decimals(published);
  EXPECT_TRUE(same_values(published, {-168.253, 320.17, NAN}));
  std::vector<double> computed{-168.253F, 320.170013F + 0.00003F};
  const std::vector<double> before = computed;
  recover_decimals(computed);
  EXPECT_EQ(computed, before);
}

TEST(Figures, ChecksumIsFnv1a) { EXPECT_EQ(checksum("foobar"), 0x85944171F73967E8U); }

TEST(Wording, AnyBytesBecomeOneLineOfUtf8) {
  EXPECT_EQ(printable(" G\xE9o\xEF"
                      "de\t\r\n d\xE9j\xE0\x1B "),
            "Géoïde déjà");
  EXPECT_EQ(printable("\xED\xA0\x80!"), "í €!");  // a surrogate, which XML forbids
  EXPECT_EQ(excerpt(std::string_view{"1\0", 2}), "'1\\x00'");
  EXPECT_EQ(excerpt(std::string(50, 'x')), "'" + std::string(40, 'x') + "...'");
  EXPECT_EQ(place_name(-5.5, 41.2), "5.5 W 41.2 N");
  EXPECT_EQ(rounded(-1e-9, 3), "0");
  EXPECT_EQ(rounded(100, 2), "100");
}

}  // namespace
}  // namespace proj_ign::test
