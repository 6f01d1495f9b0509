#include <gtest/gtest.h>

#include "fuzz/targets.h"
#include "grid/formats.h"
#include "grids/rules.h"
#include "grids/scale.h"
#include "grids/spikes.h"
#include "plugin/grid/samples.h"
#include "report/facts.h"

namespace proj_ign::grids {
namespace {
using namespace test;

std::string findings_of(const GridFile& file) {
  Findings findings{"file", Findings::Mode::collect};
  check_content(file, findings);
  return messages(findings);
}

Grid hills(GridKind kind) {
  return tabulated(kind, {0, 40, 0.1, 0.1, 20, 16}, [](double x, double y, std::size_t band) {
    return 45 + std::sin(x + static_cast<double>(band)) * std::cos(y);
  });
}

TEST(Spikes, ATypoIsFoundWhereverItIsAndAlone) {
  const Grid sound = hills(GridKind::geocentric_translation);
  ASSERT_TRUE(find_spikes(sound).empty());
  for (std::size_t node = 0; node < sound.lattice.nodes(); ++node) {
    Grid grid = sound;
    const std::size_t at = 3 * node + node % 3;
    grid.values[at] += node % 2 == 0 ? 1 : -90;
    const std::vector<Spike> spikes = find_spikes(grid);
    ASSERT_EQ(spikes.size(), 1) << node;
    EXPECT_TRUE(spikes[0].node == node && spikes[0].band == node % 3 && spikes[0].certain) << node;
    EXPECT_NEAR(spikes[0].expected, sound.values[at], 0.02);
  }
}

TEST(Spikes, ARunOfWrongNodesIsFoundAndAStepIsNot) {
  Grid run = hills(GridKind::vertical);
  for (const std::size_t node : {148, 149, 150}) run.values[node] *= -1;
  std::vector<std::size_t> nodes;
  for (const Spike& spike : find_spikes(run)) nodes.push_back(spike.certain ? spike.node : 0);
  EXPECT_EQ(nodes, (std::vector<std::size_t>{148, 149, 150}));

  Grid step = hills(GridKind::vertical);
  for (std::size_t node = 150; node < step.values.size(); ++node) step.values[node] += 10;
  EXPECT_TRUE(find_spikes(step).empty());
}

TEST(Rules, HolesAreErrorsWhereProjWouldApplyThem) {
  for (const GridKind kind : {GridKind::vertical, GridKind::horizontal_offset}) {
    Grid grid = hills(kind);
    grid.values[0] = NAN;
    EXPECT_EQ(findings_of(file_of(grid)),
              kind == GridKind::vertical ? ""
                                         : "file: node at 0 E 40 N: error: a hole, whose mark PROJ would "
                                           "apply as a shift: found no data, expected a finite number\n");
    std::ranges::fill(grid.values, NAN);
    EXPECT_EQ(findings_of(file_of(grid)),
              "file: error: an empty grid: found no data at any node, expected values\n");
  }
}

TEST(Rules, SubgridsLieOnTheirParentAndApartFromEachOther) {
  const auto nested = [](const std::vector<Lattice>& children) {
    const auto flat = [](double, double, std::size_t) { return 1; };
    GridFile file = file_of(tabulated(GridKind::horizontal_offset, {0, 40, 1, 1, 5, 5}, flat));
    for (const Lattice& child : children)
      file.add({tabulated(file.kind(), child, flat), cat("C", file.subgrids.size()), 0});
    return findings_of(file);
  };
  const Lattice sound{1, 41, 0.5, 0.5, 3, 3};
  EXPECT_EQ(nested({sound, {2, 41, 0.5, 0.5, 3, 3}}), "");
  for (const auto& [second, start] :
       {std::pair{Lattice{3, 41, 0.5, 0.5, 5, 3}, "error: a sub-grid reaches outside its parent"},
        {{1, 41, 0.5, 0.5, 5, 5}, "error: overlaps sub-grid 2 'C1'"},
        {{2.5, 41, 0.5, 0.5, 3, 3}, "warning: limits off the parent's grid lines"},
        {{2, 41, 0.4, 0.5, 6, 3}, "warning: steps that do not divide the parent's"}}) {
    EXPECT_TRUE(nested({sound, second}).starts_with(cat("file: sub-grid 3 'C2': ", start)))
        << nested({sound, second});
  }
}

TEST(Fuzzing, SeededMutationsAreReadOrRefused) {
  const GridFile geoid = read(sample("geoid.tac"));
  const std::string xml =
      "<GRID_HEADER><INTERPOLATION_TYPE>SPLINE<INTERPOLATION_ORDER>4<VALUE_UNK>43.5</GRID_HEADER>";
  const std::vector<std::pair<void (*)(std::string_view), std::string>> seeds{
      {fuzz::gr3d, sample("paris.txt")},
      {fuzz::tac, sample("geoid.mnt")},
      {fuzz::tac, sample("geoid.tac") + '\0' + xml},
      {fuzz::tac, sample("three_line.txt")},
      {fuzz::ntv2_ascii, sample("nested.gsa")},
      {fuzz::ntv2, write_ntv2(read(sample("nested.gsa")), std::endian::big)},
      {fuzz::gtx, write_gtx(geoid.first())},
      {fuzz::native, write_native(geoid)}};
  Dice dice{1};
  for (const auto& [target, seed] : seeds) {
    for (int round = 0; round < 300; ++round) {
      std::string bytes = seed;
      for (std::size_t edits = 1 + dice.below(3); edits > 0; --edits) {
        const std::string piece = dice.below(2) == 0 ? seed.substr(dice.below(seed.size()), 1 + dice.below(4))
                                                     : std::string(1, static_cast<char>(dice.below(256)));
        bytes.replace(dice.below(bytes.size()), dice.below(4) == 0 ? dice.below(20) : piece.size(), piece);
      }
      EXPECT_NO_THROW(target(bytes)) << round << " of " << excerpt(seed);
    }
  }
}

TEST(Facts, ShowTheSameFactsBothWays) {
  report::Facts inner;
  inner.number("step_size", 1.0 / 3, "m");
  inner.number("absent", NAN);
  report::Facts report;
  report.text("title", "\"a\"\\\n\xE9");
  report.section("empty", {});
  report.list("grids", {inner});
  EXPECT_EQ(report.for_people(), "title: \"a\"\\ é\ngrids:\n- step size: 0.33333333333 m\n");
  EXPECT_EQ(report.json(),
            "{\n  \"title\": \"\\\"a\\\"\\\\\\né\",\n  \"grids\": [\n    {\n      \"step_size\": "
            "0.3333333333333333\n    }\n  ]\n}");
}

TEST(Scale, EveryValueFallsInTheClassThatNamesIt) {
  Dice dice{1};
  for (int round = 0; round < 200; ++round) {
    const double size = std::pow(10, dice.between(-3, 4));
    const double least = round % 2 == 0 ? 0 : dice.between(-size, size);
    const double greatest = least + (round % 10 == 0 ? 0 : dice.between(0, size));
    for (const Scale& scale : {even_scale(least, greatest), logarithmic_scale(least, greatest)}) {
      ASSERT_LE(scale.size(), 20);
      const double value = dice.between(least, greatest);
      const std::string& label = class_of(scale, value).label;
      EXPECT_LE(std::stod(label), value) << label;
      EXPECT_GE(std::stod(label.substr(label.find("to") + 2)), value) << label;
    }
  }
}

}  // namespace
}  // namespace proj_ign::grids
