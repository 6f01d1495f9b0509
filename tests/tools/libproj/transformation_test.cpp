// The library against proj_trans, on PROJ's own database, and under threads.
#include "libproj/transformation.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <thread>

#include "base/error.h"
#include "plugin/vector/routes.h"

namespace proj_ign::libproj {
namespace {

using batch::Operation;
using test::Cloud;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

struct Outcome {
  Cloud cloud;
  std::vector<Status> status = std::vector<Status>(cloud.size());
  std::vector<std::int32_t> operation = std::vector<std::int32_t>(cloud.size());
  std::size_t failures = 0;

  Points points() { return {cloud.x, cloud.y, cloud.z, cloud.epoch, status, operation}; }
  bool operator==(const Outcome&) const = default;
};

Outcome transformed(const Transformation& route, const Cloud& input, unsigned threads = 1) {
  Outcome outcome{input};
  outcome.failures = route.transform(outcome.points(), threads);
  return outcome;
}

struct Pair {
  const char* name;
  const char* source;
  const char* target;
  Vec3 low, high;
  double tolerance;  // 0.01 mm in the target's units
  std::size_t least_operations;
};

class AgainstProj : public testing::TestWithParam<Pair> {};

TEST_P(AgainstProj, GivesEachPointTheSameResult) {
  const Pair& pair = GetParam();
  const Context context{{}};
  const Object planned{proj_create_crs_to_crs(context, pair.source, pair.target, nullptr)};
  const Object east_first{proj_normalize_for_visualization(context, planned.get())};
  for (const bool swapped : {true, false}) {
    Cloud input = test::scatter(pair.low, pair.high, 2500);
    if (!swapped && is_north_first(context, read_crs(context, {pair.source}).get())) {
      input.x.swap(input.y);
    }
    const Outcome outcome = transformed({{pair.source}, {pair.target}, swapped, {}}, input);
    std::size_t failures = 0;
    for (std::size_t i = 0; i < input.size(); ++i) {
      const PJ_XYZ expected = proj_trans((swapped ? east_first : planned).get(), PJ_FWD,
                                         {{input.x[i], input.y[i], input.z[i], input.epoch[i]}})
                                  .xyz;
      ASSERT_EQ(succeeded(outcome.status[i]), expected.x != HUGE_VAL) << "point " << i;
      if (expected.x == HUGE_VAL) {
        ++failures;
        ASSERT_EQ(outcome.cloud[i], (Vec3{HUGE_VAL, HUGE_VAL, HUGE_VAL}));
        continue;
      }
      ASSERT_NEAR(outcome.cloud.x[i], expected.x, pair.tolerance) << "point " << i;
      ASSERT_NEAR(outcome.cloud.y[i], expected.y, pair.tolerance) << "point " << i;
      ASSERT_NEAR(outcome.cloud.z[i], expected.z, 1e-5) << "point " << i;
    }
    EXPECT_EQ(outcome.failures, failures);
    EXPECT_GE(std::set(outcome.operation.begin(), outcome.operation.end()).size(), pair.least_operations);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Library, AgainstProj,
    testing::Values(Pair{"ManyCountries", "EPSG:4230", "EPSG:4326", {-12, 34, 0}, {32, 66, 100}, 1e-10, 8},
                    Pair{"ProjectedBoxes", "EPSG:23031", "EPSG:3857", {0, 4e6, 0}, {1e6, 7e6, 0}, 1e-5, 4},
                    Pair{"Antimeridian", "EPSG:4720", "EPSG:3460", {176, -21, 0}, {184, -15, 0}, 1e-5, 1},
                    Pair{"FromLaea", "EPSG:3035", "EPSG:2154", {3.3e6, 2.2e6, 0}, {4.1e6, 3.1e6, 0}, 1e-5, 1},
                    Pair{"UnknownProjection", "EPSG:2154", "EPSG:8857", {0, 6e6, 0}, {1e6, 7e6, 0}, 1e-5, 1},
                    Pair{"BeyondThePoles", "EPSG:4326", "EPSG:2154", {-60, 0, 0}, {60, 120, 0}, 1e-5, 1},
                    Pair{
                        "Geocentric", "EPSG:4964", "EPSG:4230", {42e5, 0, 47e5}, {42e5, 3e5, 48e5}, 1e-10, 1},
                    Pair{"Epochs", "EPSG:7912", "EPSG:7931", {-5, 41, 0}, {10, 52, 3e3}, 1e-10, 1}),
    [](const auto& pair) { return pair.param.name; });

TEST(Library, SaysWhichPathServedAPointOrWhyItFailed) {
  const Transformation route{{"EPSG:4171"}, {"EPSG:2154"}, true, {}};
  const Outcome outcome = transformed(route, {{3, 3, 3, NAN}, {46.5, 10, 91, 46}, {0, 0, 0, 0}, {}});
  EXPECT_THAT(outcome.status,
              ElementsAre(Status::done, Status::done_by_proj, Status::failed, Status::not_finite));
  EXPECT_NEAR(outcome.cloud.x[0], 700000, 1e-6);
  EXPECT_NEAR(outcome.cloud.y[0], 6600000, 1e-6);
  EXPECT_EQ(outcome.failures, 2);
  EXPECT_TRUE(route.operations().at(0).vectorised);
  EXPECT_FALSE(Transformation({"EPSG:4171"}, {"EPSG:8857"}, false, {}).operations().at(0).vectorised);
}

TEST(Library, NamesWhatIsNotACrs) {
  for (const char* text : {"EPSG:999999", "", "EPSG:1671", "+proj=lcc +lat_1=x"}) {
    EXPECT_THAT(
        [&] { Transformation({"EPSG:2154"}, {text}, false, {}); },
        ThrowsMessage<DataError>(HasSubstr("'" + std::string{text} + "' is not a coordinate reference")));
  }
}

/// Some of the points go to the kernels, some to PROJ, some fail, and several operations serve them.
TEST(Threads, DoNotChangeAnyResult) {
  const Transformation route{{"EPSG:4230"}, {"EPSG:32631"}, true, {}};
  Cloud input = test::scatter({-2, 41, 0}, {12, 53, 100}, 66000);
  for (std::size_t i = 0; i < input.size(); i += 997) input.x[i] = i % 2 == 0 ? 40 : HUGE_VAL;
  const Outcome three = transformed(route, input, 3);
  EXPECT_GT(std::ranges::count(three.status, Status::done_by_proj), 0);
  EXPECT_GT(three.failures, 0);
  EXPECT_TRUE(transformed(route, input, 1) == three);

  std::array<Outcome, 2> outcomes;
  {
    const std::jthread other{[&] { outcomes[0] = transformed(route, input, 2); }};
    outcomes[1] = transformed(route, input, 0);
  }
  EXPECT_TRUE(outcomes[0] == three && outcomes[1] == three);
}

TEST(Threads, MayCompileAndRunOurStepsAtOnce) {
  const test::Route& route = test::routes().at(1);
  const Cloud input = test::scatter(route.low, route.high, 3000);
  const Pipeline shared{route.text()};
  std::array<Outcome, 4> outcomes{{{input}, {input}, {input}, {input}}};
  {
    std::vector<std::jthread> threads;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      threads.emplace_back([&, i] {
        outcomes[i].failures =
            i < 2 ? shared.run(outcomes[i].points()) : Pipeline{route.text()}.run(outcomes[i].points());
      });
    }
  }
  for (const Outcome& outcome : outcomes) EXPECT_TRUE(outcome == outcomes[0]);
  for (std::size_t i = 0; i < input.size(); ++i) {
    const bool refused = !route.forward(input[i]);
    ASSERT_EQ(outcomes[0].status[i] == Status::outside_grid, refused);
    ASSERT_EQ(outcomes[0].cloud[i] == input[i], refused);
  }
}

/// The scalar code says which side of the rim a point is on, and limits are inside.
TEST(Pipeline, AnswersOnTheRimOfAGridAndNotBeyond) {
  const Pipeline pipeline{
      "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=ign_height " +
      test::bundled_grid("raf20.igngrid")};
  Outcome outcome{{{8.4999, 8.5, 8.500001, 363}, {45, 45, 45, 45}, {0, 0, 0, 0}, {}}};
  EXPECT_EQ(pipeline.run(outcome.points()), 1);
  EXPECT_THAT(outcome.status,
              ElementsAre(Status::done, Status::done_by_proj, Status::outside_grid, Status::done_by_proj));
}

TEST(Pipeline, NamesWhatStopsEveryPoint) {
  for (const auto& [text, cause, status] :
       {std::tuple{"+proj=ign_height +grid=nowhere", "proj-ign grid install", Status::missing_grid},
        {"+proj=ign_refuse +system=Atlantis", "Atlantis", Status::failed},
        {"+proj=ign_helmert +rotx=1", "+rotx", Status::failed},
        {"+proj=ign_other", "ign_other", Status::failed},
        {"+proj=utm +zone=99", "proj=utm", Status::failed},
        {"", "pipeline", Status::failed}}) {
    const Pipeline pipeline{text};
    Outcome outcome{{{0.05}, {0.8}, {0}, {}}};
    EXPECT_THAT(pipeline.problem(), HasSubstr(cause));
    EXPECT_EQ(pipeline.run(outcome.points()), 1);
    EXPECT_THAT(outcome.status, ElementsAre(status)) << text;
  }
}

}  // namespace
}  // namespace proj_ign::libproj
