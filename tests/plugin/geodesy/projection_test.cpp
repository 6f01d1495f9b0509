#include "geodesy/projection.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace proj_ign {
namespace {

using enum Projection::Method;

constexpr double paris = 2.337229166666667;
constexpr Projection lambert1{lambert, 49.5, paris, 0.99987734, 49.5, 49.5, 600000, 200000};
constexpr Projection lambert93{lambert, 46.5, 3, 1, 44, 49, 700000, 6600000};
constexpr Projection utm31{transverse_mercator, 0, 3, 0.9996, 0, 0, 500000, 0};
constexpr Projection reunion{gauss_laborde, -(21 + 7 / 60.0), 55 + 32 / 60.0, 1, 0, 0, 160000, 50000};
constexpr Projection laea{azimuthal, 52, 10, 1, 0, 0, 4321000, 3210000};
const Ellipsoid hayford{6378388, 1 / 297.0};

Geographic place(double longitude, double latitude) {
  return {Angle::from_degrees(longitude), Angle::from_degrees(latitude), 0};
}

void expect_at(Projected found, double easting, double northing, double tolerance) {
  const auto [x, y] = found;
  EXPECT_NEAR(x, easting, tolerance);
  EXPECT_NEAR(y, northing, tolerance);
}

TEST(Lambert, GivesIgnsPublishedExample) {
  // "Repères de référence", 5.2: from Lambert I to Lambert II étendu.
  const Projector extended{{lambert, 46.8, paris, 0.99987742, 46.8, 46.8, 600000, 2200000}, clarke1880_ign};
  expect_at(extended.forward(Projector{lambert1, clarke1880_ign}.inverse({750000, 300000})), 750283.12,
            2600360.77, 0.005);
  // ALG0003. Its angles have nine decimals of a radian, which is 3 mm.
  constexpr double degrees = 180 / M_PI;
  expect_at(Projector{lambert1, clarke1880_ign}.forward(place(0.145512099 * degrees, 0.872664626 * degrees)),
            1029705.0818, 272723.8510, 0.004);
}

TEST(Projections, GiveCircesPoints) {
  expect_at(Projector{lambert93, grs80}.forward(place(5.8860216004, 44.8331186102)), 928043.3632,
            6419051.7407, 1e-4);
  expect_at(Projector{utm31, grs80}.forward(place(0.1824261363, 46.2024743218)), 282629.4691, 5120403.4610,
            1e-4);
  expect_at(Projector{reunion, hayford}.forward(place(55.4873294569, -21.1853048196)), 155222.6896,
            42399.6349, 1e-4);
}

TEST(Azimuthal, GivesEpsgsExample) {
  // IOGP's Guidance Note 7-2, method 9820.
  expect_at(Projector{laea, grs80}.forward(place(5, 50)), 3962799.45, 2999718.85, 0.005);
}

TEST(Projections, RoundTripWithinATenthOfAMicrometre) {
  std::mt19937 random{71};
  std::uniform_real_distribution<double> unit{-1, 1};
  const std::tuple<Projection, double, double> reaches[] = {
      {lambert93, 46.5, 8}, {utm31, 45, 10}, {reunion, -21.1, 0.5}, {laea, 52, 20}};
  for (const auto& [projection, latitude, reach] : reaches) {
    const Projector projector{projection, grs80};
    for (int i = 0; i < 500; ++i) {
      const Projected point = projector.forward(
          place(projection.longitude + reach * unit(random), latitude + reach * unit(random)));
      const auto [x, y] = point;
      expect_at(projector.forward(projector.inverse(point)), x, y, 1e-7);
    }
  }
}

}  // namespace
}  // namespace proj_ign
