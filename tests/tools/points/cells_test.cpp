#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numbers>
#include <random>

#include "base/files.h"
#include "base/text.h"
#include "points/layout/headings.h"
#include "points/text/text_input.h"
#include "support/test_files.h"

namespace proj_ign::points {
namespace {

using testing::ElementsAre;

std::string written(double value, Axis axis, const CoordinateFormat& format) {
  std::array<char, max_number_length> text{};
  return {text.data(), write_coordinate(text.data(), value, axis, format)};
}

TEST(Numbers, AreReadAsPeopleWriteThem) {
  for (const char* text : {"2428456.78", "2428456,78", "+2428456.78", "2.42845678E6", "2,42845678E+06",
                           "2 428 456,78", "2\u00A0428\u00A0456,78", "2\u202F428\u202F456.78",
                           "2\240428\240456,78", "2,428,456.78", "2.428.456,78"}) {
    for (const char decimal : {'.', ','}) EXPECT_EQ(read_number(text, {decimal}), 2428456.78) << text;
  }
  EXPECT_EQ(read_number("−0,372", {}), -0.372);
  EXPECT_EQ(read_number("2,428,456", {}), 2428456);
}

TEST(Numbers, RefuseWhatIsNotWhollyANumber) {
  for (const char* text : {"", "-", ".", "nan", "inf", "1e999", "0x10", "12abc", "1.2.3", "12 34", "1 234 56",
                           "--1", "+-1", "1,23,456.7", "1.234,567.8", "1 234,567,890", "１２"}) {
    for (const char decimal : {'.', ','}) EXPECT_EQ(read_number(text, {decimal}), std::nullopt) << text;
  }
}

TEST(Numbers, WithThreeDigitsAfterAMarkFollowTheFile) {
  EXPECT_EQ(read_number("1,234", {','}), 1.234);
  EXPECT_EQ(read_number("1,234", {'.', ','}), 1234);
  EXPECT_EQ(read_number("1,234", {'.'}), std::nullopt);
  const auto style = [](std::vector<std::string_view> cells) {
    const NumberStyle found = style_of(cells);
    return std::string{found.decimal} + (found.grouping != 0 ? found.grouping : '-');
  };
  EXPECT_EQ(style({"600,123", "2,428,456"}), ".,");
  EXPECT_EQ(style({"600.123", "2.428.456,5"}), ",.");
  EXPECT_EQ(style({"2,350", "48,850"}), ",-");
  EXPECT_EQ(style({"2.350", "48.85", "1.234.567"}), ".-");
}

TEST(Numbers, ThatAreShortAreReadToTheLastBit) {
  std::mt19937_64 random{5};
  int read = 0;
  for (int i = 0; i < 50'000; ++i) {
    std::string text = i % 2 == 0 ? "-" : "";
    for (auto length = random() % 20; length > 0; --length)
      text += "0123456789012345678901234567...:/\xB9"[random() % 34];
    text.resize(40, ';');
    double value = 0;
    const char* end = read_short_number(text.data(), text.data() + text.size(), '.', value);
    if (end == nullptr) continue;
    ++read;
    ASSERT_FALSE(is_digit(*end)) << text;
    ASSERT_EQ(value, parse_number({text.data(), end})) << text;
  }
  EXPECT_GT(read, 20'000);
}

TEST(Numbers, AreWrittenAsTheStandardLibraryRoundsThem) {
  std::mt19937_64 random{1};
  for (int i = 0; i < 20'000; ++i) {
    const double value = std::uniform_real_distribution{-1.0, 1.0}(random)*std::pow(10, i % 9);
    const int decimals = i % 9 < 3 ? i % 11 : i % 5;
    std::string expected = fixed(value, decimals);
    if (parse_number(expected) == 0.0) expected = fixed(0, decimals);
    ASSERT_EQ(written(value, Axis::unknown, {Unit::m, decimals}), expected);
  }
  EXPECT_EQ(written(99.99996, Axis::unknown, {Unit::m, 4, ','}), "100,0000");
}

TEST(Angles, AreReadInEveryForm) {
  constexpr double paris = 2 + 20 / 60.0 + 14.025 / 3600;
  const std::vector<std::tuple<const char*, Unit, double>> cases{
      {"2°20'14.025\"E", Unit::deg, paris},
      {"2d20'14.025\"O", Unit::deg, -paris},
      {"W 2° 20′ 14,025″", Unit::grad, -paris},
      {"2\26020\22214.025\224 S", Unit::deg, -paris},
      {"2:20:14.025", Unit::deg, paris},
      {"2 20 14.025 N", Unit::deg, paris},
      {"2°20'14.025\"\"E", Unit::deg, paris},
      {"2°20'14.025''", Unit::deg, paris},
      {"2°20.23375'", Unit::deg, paris},
      {"-0°20'14\"", Unit::deg, -(20 / 60.0 + 14 / 3600.0)},
      {"2.2014025", Unit::packed_dms, paris},
      {"2.2023375", Unit::packed_dm, paris},
      {"-0.30", Unit::packed_dms, -0.5},
      {"2.30", Unit::packed_dms, 2.5},
      {"52", Unit::grad, 46.8},
      {"52 gr", Unit::deg, 46.8},
      {"46.8°", Unit::grad, 46.8},
      {"4.5W", Unit::deg, -4.5},
      {"1", Unit::rad, 180 / std::numbers::pi}};
  for (const auto& [text, unit, degrees] : cases) {
    const Coordinate angle = read_coordinate(text, unit, {});
    EXPECT_EQ(angle.fault, nullptr) << text;
    EXPECT_NEAR(angle.value, degrees, 1e-12) << text;
  }
  EXPECT_EQ(read_coordinate("4°O", Unit::deg, {}).axis, Axis::longitude);
  EXPECT_EQ(read_coordinate("S 4°", Unit::deg, {}).axis, Axis::latitude);
}

TEST(Angles, RefuseWhatHasNoOneMeaning) {
  for (const char* text : {"2°75'", "2°20'60\"", "-4°W", "N4°S", "2.5°30'", "2°14\"", "2°20''", "48 23",
                           "2°20'14\"5", "N", "2°x"}) {
    EXPECT_NE(read_coordinate(text, Unit::deg, {}).fault, nullptr) << text;
  }
  EXPECT_NE(read_coordinate("2.7500", Unit::packed_dms, {}).fault, nullptr);
  EXPECT_NE(read_coordinate("2.2075", Unit::packed_dms, {}).fault, nullptr);
  EXPECT_NE(read_coordinate("2°", Unit::m, {}).fault, nullptr);
}

TEST(Angles, CarryInsteadOfShowingSixty) {
  EXPECT_EQ(written(2.99999999999, Axis::longitude, {Unit::dms, 3}), "3°00'00.000\"E");
  EXPECT_EQ(written(-2.99999999999, Axis::latitude, {Unit::dm, 3, ','}), "3°00,000'S");
  EXPECT_EQ(written(-(20 / 60.0 + 14 / 3600.0), Axis::longitude, {Unit::packed_dms, 1}), "-0.20140");
  EXPECT_EQ(written(-1e-13, Axis::longitude, {Unit::dms, 0}), "0°00'00\"E");
}

TEST(Angles, ReadBackWithinTheResolutionInEveryUnit) {
  std::mt19937_64 random{2};
  for (int i = 0; i < 20'000; ++i) {
    const auto unit = static_cast<Unit>(static_cast<int>(Unit::deg) + i % 7);
    const char mark = i % 2 == 0 ? '.' : ',';
    const double resolution = std::pow(10, i % 5 - 4);
    const double angle = std::uniform_real_distribution{-1.0, 1.0}(random) * (i % 3 == 0 ? 1 : 180);
    const auto text = written(angle, Axis::longitude, {unit, decimals_for(unit, resolution), mark});
    const Coordinate back = read_coordinate(text, unit, {mark});
    ASSERT_EQ(back.fault, nullptr) << text;
    ASSERT_NEAR(back.value * 111'320, angle * 111'320, resolution * 0.51) << text;
  }
}

std::vector<std::string> cells_of(std::string_view record, Dialect dialect) {
  std::vector<Cell> cells;
  split_cells(record, dialect, cells);
  std::vector<std::string> texts;
  texts.reserve(cells.size());
  for (const Cell& cell : cells) texts.emplace_back(cell.text);
  return texts;
}

TEST(Cells, AreSplitAtSeparatorsOutsideQuotes) {
  EXPECT_THAT(cells_of(R"(a, "b,""c" ,,2°3'4"N,)", {','}), ElementsAre("a", R"(b,""c)", "", "2°3'4\"N", ""));
  EXPECT_THAT(cells_of(R"("open;1;2)", {';'}), ElementsAre("\"open", "1", "2"));
  EXPECT_THAT(cells_of(" \t\"B 12\"  1\t2 ", {}), ElementsAre("B 12", "1", "2"));
  EXPECT_THAT(cells_of("P 600 123,45 2 428 456 12", {' ', Spacing::thousands}),
              ElementsAre("P", "600 123,45", "2 428 456", "12"));
  EXPECT_THAT(cells_of("7 48° 23' 24\" N 4 28 48.5 O 12", {' ', Spacing::angles}),
              ElementsAre("7", "48° 23' 24\" N", "4 28 48.5 O", "12"));
}

std::vector<std::string> records_of(std::string_view text, bool complete) {
  std::vector<std::string> found;
  Records records{text, {';'}, complete};
  while (const auto record = records.next()) found.push_back(cat(record->text, record->ending));
  return found;
}

TEST(Records, EndAtAnyLineEndOutsideQuotes) {
  EXPECT_THAT(records_of("a\r\nb\r\"c\nd\";e\n\"f\ng;\"h\ni", true),
              ElementsAre("a\r\n", "b\r", "\"c\nd\";e\n", "\"f\n", "g;\"h\n", "i"));
}

TEST(Records, DoNotDependOnWhereTheTextIsCut) {
  std::mt19937 random{3};
  for (int i = 0; i < 20'000; ++i) {
    std::string text;
    while (text.size() < 14) text += "a;\"\" \n\r"[random() % 7];
    auto records = records_of(std::string_view{text}.substr(0, random() % text.size()), false);
    std::string block;
    for (const auto& record : records) block += record;
    ASSERT_EQ(records_of(block, true), records) << text;
    for (const auto& record : records_of(std::string_view{text}.substr(block.size()), true))
      records.push_back(record);
    ASSERT_EQ(records, records_of(text, true)) << text;
  }
}

TEST(Headings, GiveRolesAndUnits) {
  for (const char* name :
       {"X", "x_l93", "Est", "LONGITUDE", "LAMBX (hm)", "xcoord", "Coordonnée X", "lon_deg", "#X", "E (m)"}) {
    EXPECT_EQ(read_heading(name).role, Role::x) << name;
  }
  for (const char* name : {"Y", "Nord", "lat", "Latitude N", "YL93", "Ordonn\351e"})
    EXPECT_EQ(read_heading(name).role, Role::y) << name;
  for (const char* name : {"index", "city", "sigma X", "max", "m"})
    EXPECT_EQ(read_heading(name).role, Role::other) << name;
  EXPECT_EQ(read_heading("N°").role, Role::name);
  EXPECT_EQ(read_heading("LAMBX (hm)").unit, Unit::hm);
  EXPECT_EQ(read_heading("lat [°]").unit, Unit::deg);
  EXPECT_EQ(read_heading("Z_NGF").height, HeightKind::altitude);
  EXPECT_EQ(read_heading("Hauteur ellipsoïdale").height, HeightKind::ellipsoidal);
}

TEST(TextInput, GivesBackEveryByteOfALongFileInAnyEncoding) {
  std::string text;
  for (int i = 0; i < 20'000; ++i) text += cat("\"é\r\n\U0001F5FA", i, "\";1;2\r\n");
  for (const Encoding encoding : {Encoding::utf8, Encoding::utf16le, Encoding::utf16be}) {
    std::string_view rest = text;
    const std::string bytes = cat(byte_order_mark_of(encoding), recode(rest, Encoding::utf8, encoding));
    MemorySource source{"f", bytes};
    TextInput input{source};
    EXPECT_EQ(input.encoding(), encoding);
    std::string all;
    for (std::string block; input.next_block({';'}, block); all += block)
      ASSERT_TRUE(block.ends_with(";2\r\n"));
    EXPECT_EQ(all, text);
  }
}

}  // namespace
}  // namespace proj_ign::points
