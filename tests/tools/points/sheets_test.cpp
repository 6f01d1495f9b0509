// The formats that are read as sheets, on their samples and on seeded damage to them.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "base/files.h"
#include "points/sheets/formulas.h"
#include "support/test_files.h"
#include "tools/points/sheet_fuzzing.h"

namespace proj_ign::points {
namespace {

constexpr std::array sample_names{"xlsx", "ods", "landxml", "gsi", "dbase", "cells"};

std::string sheet_sample(const std::string& name) {
  return read_file(proj_ign::test::source_file("tests/tools/points/samples/" + name), 1U << 20U);
}

// Circé takes Brest, 95655.15 2398672.67, to 147078.3356 6836175.3334.
TEST(Sheets, HaveBrestInLambert93OnceConverted) {
  for (const char* name : sample_names) {
    const std::string result = test::converted_file(test::as_file(sheet_sample(name)), std::nullopt);
    MemorySource source{name, result};
    const Vec3 point = examine(source).at(0).sets.at(0).points.at(0);
    EXPECT_NEAR(point.x, 147078.3356, 1e-4) << name;
    EXPECT_NEAR(point.y, 6836175.3334, 1e-4) << name;
  }
}

TEST(Sheets, SurviveDamage) {
  std::mt19937 random{22};
  for (const char* name : sample_names) {
    const std::string original = sheet_sample(name);
    int refused = 0;
    for (int round = 0; round < 100; ++round) {
      // One round in five damages the archive itself.
      std::string bytes = round % 5 == 0 ? test::as_file(original) : original;
      for (std::size_t changes = 1 + random() % 3; changes > 0; --changes) {
        const std::size_t at = random() % bytes.size();
        const std::size_t kind = random() % 3;
        if (kind == 0) bytes[at] = bytes[random() % bytes.size()];
        if (kind == 1) bytes.erase(at, random() % 12);
        if (kind == 2) bytes.insert(at, bytes.substr(random() % bytes.size(), random() % 40));
      }
      refused += test::converted_file(test::as_file(bytes), std::nullopt, round % 7 == 0).empty() ? 1 : 0;
    }
    EXPECT_GT(refused, 0) << name;
  }
}

/// Of a formula in column E of the sheet "a", once column B of the sheet "b c" has changed.
bool is_stale(std::string_view formula) {
  Formulas formulas;
  const std::size_t number = formulas.add({0, 4}, formula, formula.starts_with("of:"));
  formulas.add({0, 5}, "'b c'!B2*2", false);
  formulas.add_change({1, 1});
  formulas.settle({"a", "b c"});
  return formulas.is_stale(number);
}

TEST(Formulas, AreStaleIfTheyMayDependOnAChange) {
  for (const char* formula :
       {"'b c'!$B$2", "SUM('B C'!A:C)", "F2+1", "SUM(D1:G1)", "Total*2", "T[X]", "INDIRECT(A1)", "SUM(2:2)",
        "SUM('a:b c'!B1)", "of:=[$'b c'.B2]", "of:=SUM([$'b c'.A1:.C9])", "of:=[.F2]"})
    EXPECT_TRUE(is_stale(formula)) << formula;
  for (const char* formula : {"B2*1.5E+3", "'b c'!A2&\"B2\"", "LOG10(A1)+SUM('b c'!C:D)", "IF(TRUE,1,2)",
                              "of:=[.B2]+[$'b c'.C2:.D9]"})
    EXPECT_FALSE(is_stale(formula)) << formula;
}

TEST(Spools, GiveBackWhatHasGoneToTheirFile) {
  Spool spool;
  std::string expected;
  std::mt19937 random{1};
  while (expected.size() < 3'000'000) {
    const std::string bytes(random() % 200'000, static_cast<char>(random()));
    const std::size_t offset = random() % 3 == 0 ? random() % (expected.size() + 1) : expected.size();
    spool.write_at(offset, bytes);
    expected.replace(offset, bytes.size(), bytes);
  }
  EXPECT_TRUE(spool.part(0, expected.size() + 1) == expected);
}

TEST(Threads, ConvertALongSheet) {
  std::string sheet = "<worksheet><sheetData>";
  for (int row = 0; row < 12'000; ++row) sheet += "<row><c><v>95655.15</v></c><c><v>2398672.67</v></c></row>";
  const std::string file = test::as_file(sheet + "</sheetData></worksheet>");
  MemorySource source{"f", file};
  MemorySink sink;
  Observer observer;
  route::Elsewhere nowhere;
  EXPECT_EQ(convert_any({.from = "27572", .to = "2154", .threads = 3}, source, sink, std::nullopt, observer,
                        nowhere)
                .converted,
            12'000U);
}

}  // namespace
}  // namespace proj_ign::points
