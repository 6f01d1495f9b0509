// Every instruction set that this processor has, against the scalar formulas and against stock PROJ.
#include <gtest/gtest.h>
#include <proj.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/error.h"
#include "base/files.h"
#include "grid/formats.h"
#include "libproj/stepper.h"
#include "plugin/vector/routes.h"
#include "support/test_files.h"
#include "vector/authalic.h"

namespace proj_ign::vector {
namespace {

using libproj::Stepper;
using test::Cloud;
using test::Route;

/// Metres. The promise is 0.01 mm; the scalar geocentric conversion alone takes 1.4 µm of this.
constexpr double tolerance = 3e-6;
constexpr double nan = std::numeric_limits<double>::quiet_NaN();

std::vector<StepDefinition> definitions(const std::string& text, Direction direction = Direction::forward) {
  return steps_of(words_of(text), direction);
}

Program compiled(const std::string& text, Direction direction = Direction::forward) {
  auto program = compile(definitions(text, direction), [] {
    return authalic_of([](const char* words) { return proj_create(nullptr, words); }, proj_trans,
                       proj_destroy);
  });
  if (!program) throw DataError{"not compiled: " + text};
  return *program;
}

struct Outcome {
  Cloud points;
  std::vector<std::uint8_t> declined;
};

Outcome run(const Kernels& kernels, const Program& program, const Cloud& input) {
  Outcome outcome{input, std::vector<std::uint8_t>(input.size(), 9)};
  Cloud& points = outcome.points;
  const std::size_t declined = kernels.run(
      program.steps, {points.size(), points.x.data(), points.y.data(), points.z.data(), points.epoch.data()},
      outcome.declined.data());
  EXPECT_EQ(declined, std::ranges::count(outcome.declined, 1));
  EXPECT_EQ(input.size() - declined, std::ranges::count(outcome.declined, 0));
  return outcome;
}

using Expected = std::vector<std::optional<Vec3>>;

Expected by_proj(const std::string& text, Direction direction, const Cloud& input) {
  Stepper stepper{definitions(text, direction)};
  Expected results;
  for (std::size_t i = 0; i < input.size(); ++i) {
    PJ_COORD point{{input.x[i], input.y[i], input.z[i], input.epoch[i]}};
    const bool done = succeeded(stepper.run(point));
    results.push_back(done ? std::optional{Vec3{point.v[0], point.v[1], point.v[2]}} : std::nullopt);
  }
  return results;
}

/// No instruction set answers for a refused point, all decline the same few, and the rest are right.
void expect_agreement(const Program& program, const Cloud& input, const Expected& expected, double unit,
                      double declined_share) {
  const Outcome first = run(supported_kernels().front(), program, input);
  EXPECT_LE(std::ranges::count(first.declined, 1),
            (declined_share + 0.002) * static_cast<double>(input.size()));
  for (const Kernels& kernels : supported_kernels()) {
    SCOPED_TRACE(kernels.instruction_set);
    const auto [points, declined] = run(kernels, program, input);
    EXPECT_EQ(declined, first.declined);
    double worst = 0;
    for (std::size_t i = 0; i < input.size(); ++i) {
      if (declined[i] != 0) {
        ASSERT_EQ(points[i], input[i]) << "point " << i;
        continue;
      }
      ASSERT_TRUE(expected[i]) << "point " << i << " should be refused";
      const Vec3 error = points[i] - expected[i].value_or(Vec3{});
      worst = std::max(worst, std::hypot(error.x * unit, error.y * unit, error.z));
    }
    EXPECT_LT(worst, tolerance);
  }
}

class EveryRoute : public testing::TestWithParam<std::size_t> {
 protected:
  const Route& route = test::routes()[GetParam()];
  const Program program = compiled(route.text());
  const Cloud input = test::scatter(route.low, route.high, 4000);
};

TEST_P(EveryRoute, AgreesWithProjAndTheScalarFormulas) {
  expect_agreement(program, input, by_proj(route.text(), Direction::forward, input), route.target_unit,
                   route.declined);
  if (!route.forward) return;
  Expected expected;
  for (std::size_t i = 0; i < input.size(); ++i) expected.push_back(route.forward(input[i]));
  expect_agreement(program, input, expected, route.target_unit, route.declined);
}

TEST_P(EveryRoute, AgreesWithProjBackwards) {
  const auto [there, declined] = run(supported_kernels().front(), program, input);
  Cloud start;
  for (std::size_t i = 0; i < there.size(); ++i) {
    if (declined[i] != 0) continue;
    for (const auto column : {&Cloud::x, &Cloud::y, &Cloud::z, &Cloud::epoch}) {
      (start.*column).push_back((there.*column)[i]);
    }
  }
  expect_agreement(compiled(route.text(), Direction::inverse), start,
                   by_proj(route.text(), Direction::inverse, start), route.source_unit, 0.01);
}

/// The polynomials mean nothing outside their domains, so whatever is answered there must still be right.
TEST_P(EveryRoute, DeclinesOrAgreesFarFromItsArea) {
  const Vec3 span = route.high - route.low;
  for (const double reach : {1.0, 8.0, 300.0}) {
    const Vec3 margin{reach * span.x, reach * span.y, span.z};
    const Cloud far = test::scatter(route.low - margin, route.high + margin, 1500);
    expect_agreement(program, far, by_proj(route.text(), Direction::forward, far), route.target_unit, 1);
  }
}

TEST_P(EveryRoute, GivesOnePointTheDigitsThatItHasInAnArray) {
  for (const Kernels& kernels : supported_kernels()) {
    const Cloud few = test::scatter(route.low, route.high, 200);
    const auto [points, declined] = run(kernels, program, few);
    for (std::size_t i = 0; i < few.size(); ++i) {
      std::array point{few.x[i], few.y[i], few.z[i], few.epoch[i]};
      ASSERT_EQ(kernels.run_one(program.steps, point.data()), declined[i] == 0);
      ASSERT_EQ((Vec3{point[0], point[1], point[2]}), points[i]) << kernels.instruction_set;
    }
  }
}

TEST_P(EveryRoute, DeclinesABadPointInAnyLaneAndNoOther) {
  constexpr std::size_t count = 11;  // the widest vector, and a part of one
  const Cloud good =
      test::scatter(0.51 * route.low + 0.49 * route.high, 0.49 * route.low + 0.51 * route.high, count);
  const std::vector<std::pair<std::vector<double> Cloud::*, double>> faults{
      {&Cloud::x, nan},      {&Cloud::y, nan},      {&Cloud::z, nan},
      {&Cloud::epoch, nan},  {&Cloud::x, HUGE_VAL}, {&Cloud::y, -HUGE_VAL},
      {&Cloud::z, HUGE_VAL}, {&Cloud::x, 1e30},     {&Cloud::y, -1e300}};
  for (const Kernels& kernels : supported_kernels()) {
    const Outcome clean = run(kernels, program, good);
    ASSERT_EQ(std::ranges::count(clean.declined, 1), 0);
    for (std::size_t lane = 0; lane < count; ++lane) {
      for (const auto& [column, value] : faults) {
        Cloud spoilt = good;
        (spoilt.*column)[lane] = value;
        const auto [points, declined] = run(kernels, program, spoilt);
        for (std::size_t i = 0; i < count; ++i) {
          ASSERT_EQ(declined[i], i == lane) << kernels.instruction_set << ", lane " << lane << ", " << value;
          ASSERT_TRUE(i == lane || points[i] == clean.points[i]);
        }
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Kernels, EveryRoute, testing::Range(std::size_t{0}, test::routes().size()),
                         [](const auto& route) { return test::routes()[route.param].name; });

TEST(Kernels, SettleInSteepCellsAndNextToTheRim) {
  // NTF's translation, with 10 m more on every third node.
  Grid grid{GridKind::geocentric_translation, "steep", {5, 41, 0.05, 0.05, 101, 141}};
  for (std::size_t node = 0; node < grid.lattice.nodes(); ++node)
    grid.values.insert(grid.values.end(), {-168, node % 3 == 0 ? -50.0 : -60.0, 320});
  GridFile file;
  file.add({std::move(grid)});
  const proj_ign::test::TemporaryFolder folder;
  write_file(folder / "steep.igngrid", write_native(file));
  const std::string text = "+proj=pipeline +step +proj=cart +ellps=clrk80ign +step +proj=ign_gr3d +grid=" +
                           (folder / "steep.igngrid").string() +
                           " +outside=first_guess +step +inv +proj=cart +ellps=GRS80";
  const Program program = compiled(text);
  constexpr double degree = Angle::from_degrees(1).radians();
  // Inside the grid, then within 200 m of its east side.
  for (const auto& [west, east] : {std::pair{6.0, 8.0}, {9.999, 10.002}}) {
    const Cloud input =
        test::scatter({west * degree, 42 * degree, 0}, {east * degree, 47 * degree, 4000}, 4000);
    expect_agreement(program, input, by_proj(text, Direction::forward, input), grs80.a, 0.01);
  }
}

TEST(Kernels, DeclineAPointOutsideTheGridInAnyLane) {
  const Program program = compiled("+proj=ign_height " + test::bundled_grid("raf20.igngrid"));
  for (const Kernels& kernels : supported_kernels()) {
    for (std::size_t lane = 0; lane < 17; ++lane) {
      Cloud points = test::scatter({0, 0.8, 0}, {0.1, 0.81, 0}, 17);
      points.x[lane] = Angle::from_degrees(8.5001).radians();
      std::vector<std::uint8_t> expected(17);
      expected[lane] = 1;
      EXPECT_EQ(run(kernels, program, points).declined, expected) << kernels.instruction_set;
    }
  }
}

TEST(Kernels, GiveTheSameDigitsWhateverTheLength) {
  const Route& route = test::routes().front();
  const Program program = compiled(route.text());
  for (const Kernels& kernels : supported_kernels()) {
    const Cloud whole = run(kernels, program, test::scatter(route.low, route.high, 300)).points;
    for (const std::size_t count : {0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 127, 128, 129, 255, 256, 257}) {
      const Cloud part = run(kernels, program, test::scatter(route.low, route.high, count)).points;
      for (std::size_t i = 0; i < count; ++i)
        ASSERT_EQ(part[i], whole[i]) << kernels.instruction_set << count;
    }
  }
}

TEST(Kernels, CountTheCutsThatEachValueReaches) {
  const std::vector<double> cuts{1, 2, 5};
  const std::vector<double> values{0, 1, 1.5, 2, 4.9, 5, nan, HUGE_VAL, -HUGE_VAL, 2, nan};
  for (const Kernels& kernels : supported_kernels()) {
    std::vector<std::int32_t> sums(values.size(), 1);
    kernels.count_cuts(cuts, 10, values, sums.data());
    EXPECT_EQ(sums, (std::vector<std::int32_t>{1, 11, 11, 21, 21, 31, 1, 31, 1, 21, 1}));
  }
}

TEST(Compiler, FusesTheMainRouteIntoFiveSteps) {
  const Program program = compiled(test::routes().front().text());
  ASSERT_EQ(program.steps.size(), 5);
  EXPECT_NE(std::get<DatumShift>(program.steps[2]).grid, nullptr);
}

TEST(Compiler, FollowsTheEpochThatAPipelineSets) {
  EXPECT_EQ(compiled("+proj=set +v_4=2019").final_epoch, 2019);
  EXPECT_EQ(compiled("+proj=pipeline +step +proj=push +v_4 +step +proj=set +v_4=1 +step +proj=pop +v_4")
                .final_epoch,
            std::nullopt);
}

TEST(Compiler, LeavesToProjWhatItDoesNotKnow) {
  for (const char* text : {"+proj=aeqd +lat_0=52",
                           "+proj=utm +zone=31 +approx",
                           "+proj=utm +zone=31 +south=F",
                           "+proj=utm",
                           "+proj=utm +zone=31 +units=ft",
                           "+proj=utm +zone=31 +ellps=bessel",
                           "+proj=utm +zone=31 +towgs84=1,2,3",
                           "+proj=tmerc +lon_0=2d20",
                           "+proj=tmerc +a=3396190 +b=3376200",
                           "+proj=tmerc +R=6378137",
                           "+proj=tmerc +pm=rome",
                           "+proj=lcc +lat_0=0 +lat_1=30 +lat_2=-30",
                           "+proj=merc +lat_ts=40",
                           "+proj=stere +lat_0=46",
                           "+proj=stere +lat_0=-90 +lat_ts=71",
                           "+proj=helmert +rx=1 +exact +convention=position_vector",
                           "+proj=helmert +rx=1",
                           "+proj=pop +v_3",
                           "+proj=axisswap +order=1,1",
                           "+proj=axisswap +order=1,2,4,3",
                           "+proj=axisswap +order=4,1,2,3",
                           "+proj=axisswap +axis=neu",
                           "+proj=unitconvert +t_in=mjd +t_out=decimalyear",
                           "+proj=affine +toff=1",
                           "+inv +proj=affine +s11=0",
                           "+proj=pipeline +ellps=intl +step +proj=cart",
                           "+proj=ign_helmert +rotx=1",
                           "+init=epsg:2154"}) {
    EXPECT_FALSE(compile(definitions(text))) << text;
  }
}

TEST(Definition, KeepsAQuotedPathWhole) {
  const auto steps =
      definitions(R"(+proj=pipeline +step +inv +proj=ign_height +grid="my ""own"" +step.tac")");
  ASSERT_EQ(steps.size(), 1);
  EXPECT_TRUE(steps[0].inverse);
  EXPECT_EQ(steps[0].parameters().text("grid"), R"(my "own" +step.tac)");
}

}  // namespace
}  // namespace proj_ign::vector
