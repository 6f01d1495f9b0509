#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <stdexcept>

#include "base/text.h"
#include "points/rewrite/ordered_work.h"
#include "tools/points/expectations.h"
#include "tools/points/rewrite.h"

namespace proj_ign::points {
namespace {

using test::degrees_in_france;
using test::lambert2;
using test::rewritten;

const OutputStyle centimetres{.resolution = 0.01};

TEST(Rows, KeepAllButTheirCoordinates) {
  EXPECT_EQ(rewritten("Titre\r\n\r\nnom;Y;X;Z\r\n\"a;\nb\"; 2428456,5 ;\"600 123,25\";12\r\n* "
                      "note\n;;;\n#7;2428456;600123;\r",
                      lambert2(), centimetres),
            "Titre\r\n\r\nnom;Y;X;Z\r\n\"a;\nb\"; 2428457,50 ;\"600124,25\";12\r\n* "
            "note\n;;;\n#7;2428457,00;600124,00;\r");
}

TEST(Rows, ThatAreRefusedKeepTheirTextButHoldNoNumber) {
  Rows rows;
  EXPECT_EQ(rewritten("x,y\n600123,2428456\n\n#N/A,2428456\n1,2\n600123.5,2428456,78\n", lambert2(),
                      centimetres, &rows),
            "x,y\n600124.00,2428457.00\n\n*#N/A,*2428456\n*1,*2\n*600123.5,*2428456,78\n");
  ASSERT_EQ(rows.unread.size(), 2U);
  EXPECT_EQ(rows.unread[0].cause, "column 1 (x): '#N/A' is not a number");
  EXPECT_EQ(rows.rows[rows.unread[0].row].line, 2U);
  EXPECT_THAT(rows.unread[1].cause, testing::HasSubstr("decimal comma"));
  EXPECT_EQ(rewritten("A 600123 2428456\nB 600123\n", lambert2(), centimetres),
            "A 600124.00 2428457.00\n*B *600123\n");
}

TEST(Rows, QuoteWhatTheSeparatorWouldSplit) {
  const OutputStyle dms{Geometry::geographic, Unit::dms, 100};
  EXPECT_EQ(rewritten("lon,lat\n\"-2,5\",46\n", degrees_in_france(), dms),
            "lon,lat\n\"1°30'00\"\"W\",\"47°00'00\"\"N\"\n");
  EXPECT_EQ(rewritten("-2.5 46", degrees_in_france(), dms), "1°30'00\"W 47°00'00\"N");
}

TEST(Rows, GetAddedCellsUnderTheirNames) {
  const OutputStyle style{.resolution = 1, .with_precision = true, .with_factors = true};
  EXPECT_EQ(rewritten("X (km);Y (km);note\n600,5;2400\n1;2;n\n", lambert2(), style),
            "X (m);Y (m);note;precision;vertical_precision;convergence_deg;alteration_mm_km\n"
            "600501;2400001;;< 5 cm;;-1,5000000;120,00\n*1;*2;n;;;;\n");
  const OutputStyle geocentric{Geometry::geocentric, Unit::m, 1};
  EXPECT_EQ(rewritten("\"lon\",\"lat\",n\n2,\"46\",a\n0,0,b\n", degrees_in_france(), geocentric),
            "\"X\",\"Y\",Z,n\n3,\"47\",1,a\n*0,*0,,b\n");
}

TEST(Rows, WithoutNamesPutTheEastingFirst) {
  EXPECT_EQ(rewritten("46 2", degrees_in_france(), {.resolution = 1}), "3 47");
  EXPECT_EQ(rewritten("lat lon\n46 2", degrees_in_france(), {.resolution = 1}), "Y X\n47 3");
}

TEST(Rows, ComeOutInAnyDialectAsTheyWentIn) {
  std::mt19937 random{4};
  const auto pick = [&](std::vector<std::string> choices) { return choices[random() % choices.size()]; };
  for (int file = 0; file < 500; ++file) {
    const std::string separator = pick({" ", "   ", "\t", ";", ",", "; ", "|"});
    const std::string mark = pick({".", ","});
    const std::string quote = separator == mark ? "\"" : pick({"", "\""});
    const std::string ending = pick({"\n", "\r\n", "\r"});
    const std::string name = pick({"", "P", "10", "\"B 1;,\""});
    const std::string rest = pick({"", separator + "borne", cat(separator, quote, 12, mark, 5, quote)});
    std::string in = pick({"", "Chantier 12" + ending, cat("# note", ending, ending)});
    if (random() % 2 == 0)
      in += cat(name.empty() ? "" : "id" + separator, "Est", separator, "Nord",
                rest.empty() ? "" : separator + "autre", ending);
    std::string out = in;
    for (unsigned long row = random() % 5; row < 5; ++row) {
      const auto x = 100'000 + random() % 900'000;
      const auto y = 1'700'000 + random() % 900'000;
      const auto line = [&](unsigned shift) {
        return cat(name, name.empty() ? "" : separator, quote, x + shift, mark, 25, quote, separator, quote,
                   y + shift, mark, 75, quote, rest, ending);
      };
      in += line(0);
      out += line(1);
    }
    ASSERT_EQ(rewritten(in, lambert2(), centimetres), out);
  }
}

TEST(OrderedWork, FinishesInOrderAndStopsAtTheFirstFailure) {
  for (const unsigned threads : {1U, 2U, 5U}) {
    for (const int failing_stage : {0, 1, 2, 3}) {
      const auto check = [&](int stage, int job) {
        if (stage == failing_stage && job >= 150) throw std::runtime_error{std::to_string(job)};
      };
      int taken = 0;
      int finished = 0;
      std::string failure;
      try {
        run_in_order<int>(
            threads, [&](int& job) { return check(1, job = taken++), job < 300; },
            [&](int job) { check(2, job); },
            [&](int job) {
              check(3, job);
              EXPECT_EQ(job, finished++);
            });
      } catch (const std::runtime_error& error) {
        failure = error.what();
      }
      EXPECT_EQ(finished, failing_stage == 0 ? 300 : 150);
      EXPECT_EQ(failure, failing_stage == 0 ? "" : "150");
    }
  }
}

}  // namespace
}  // namespace proj_ign::points
