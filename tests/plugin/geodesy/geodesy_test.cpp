#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "geodesy/ellipsoid.h"
#include "geodesy/helmert.h"

namespace proj_ign {
namespace {

void expect_near(Vec3 found, Vec3 expected, double tolerance) {
  EXPECT_NEAR(found.x, expected.x, tolerance);
  EXPECT_NEAR(found.y, expected.y, tolerance);
  EXPECT_NEAR(found.z, expected.z, tolerance);
}

TEST(Helmert, GivesBothTestCasesOfAlg0063) {
  constexpr double tolerance = 0.0001;  // metres: the note's last digit
  const Helmert first{
      {789.524, -626.486, -89.904}, {0.00000290888, 0.00037233691, -0.00005139025}, -32.324e-6};
  const Vec3 first_source{3353421.0230, 1304074.5496, 5248934.9846};
  const Vec3 first_target{3356123.5400, 1303218.3090, 5247430.6050};
  expect_near(first.inverse(first_target), first_source, tolerance);
  expect_near(first.forward(first_source), first_target, tolerance);

  const Helmert second{{-80.283, -107.802, -136.031}, {0.00000016969, 0, 0.00000265193}, 0.000000185};
  expect_near(second.inverse({3353657.1750, 1303862.6620, 5249102.0550}),
              {3353740.2956, 1303962.2196, 5249236.8936}, tolerance);
}

TEST(Ellipsoid, HasThePublishedConstants) {
  EXPECT_NEAR(std::sqrt(clarke1880_ign.e2()), 0.08248325676, 5e-12);  // "Repères de référence", 5.1
  EXPECT_NEAR(grs80.b(), 6356752.31414036, 1e-8);                     // NT 111, MINOR_T
}

TEST(Ellipsoid, PutsThePoleAndTheEquatorOnItsAxes) {
  expect_near(clarke1880_ign.to_geocentric({{}, Angle::from_grads(100), 10}), {0, 0, 6356525}, 1e-8);
  expect_near(clarke1880_ign.to_geocentric({Angle::from_degrees(90), {}, 0}), {0, 6378249.2, 0}, 1e-8);
  EXPECT_NEAR(clarke1880_ign.to_geographic({0, 0, -6356525}).height, 10, 1e-8);
}

TEST(Ellipsoid, RoundTripsWithinTwoMicrometres) {
  std::mt19937 random{63};
  std::uniform_real_distribution<double> unit{-1, 1};
  for (int i = 0; i < 5000; ++i) {
    const Vec3 point = grs80.to_geocentric({Angle::from_degrees(180 * unit(random)),
                                            Angle::from_degrees(90 * unit(random)), 1e4 * unit(random)});
    expect_near(grs80.to_geocentric(grs80.to_geographic(point)), point, 2e-6);
  }
}

}  // namespace
}  // namespace proj_ign
