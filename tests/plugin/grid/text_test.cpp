#include <gtest/gtest.h>

#include "grid/formats.h"
#include "plugin/grid/samples.h"

namespace proj_ign::test {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

std::string everywhere(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

/// Line `number`, from 1, with its line end.
std::string line_of(const std::string& text, int number) {
  std::size_t start = 0;
  while (--number > 0) start = text.find('\n', start) + 1;
  return text.substr(start, text.find('\n', start) + 1 - start);
}

/// Fields one `separator` apart.
std::string separated(std::string text, std::string_view separator) {
  text = everywhere(text, "\t", " ");
  while (text.find("  ") != std::string::npos) text = everywhere(text, "  ", " ");
  return everywhere(std::string{trim(everywhere(text, "\n ", "\n"))}, " ", separator);
}

std::string utf16(std::string_view latin1) {
  std::string out = "\xFF\xFE";
  for (const char letter : latin1) out += {letter, '\0'};
  return out;
}

Pairs as_people_save(const std::string& text) {
  const std::string commas = everywhere(text, ".", ",");
  return {{"CRLF", everywhere(text, "\n", "\r\n")},
          {"CR", everywhere(text, "\n", "\r")},
          {"byte-order mark", "\xEF\xBB\xBF" + text},
          {"UTF-16", utf16(everywhere(text, "\n", "\r\n"))},
          {"tabs", separated(text, "\t")},
          {"blank lines", "\n \n" + everywhere(text, "\n", "\n\t\n\n")},
          {"Ctrl-Z", text + "\x1A"},
          {"Ctrl-Z on the last line", std::string{trim(text)} + "\x1A"},
          {"no final line end", std::string{trim(text)}},
          {"decimal commas", commas},
          {"semicolons and decimal commas", separated(commas, ";")},
          {"comma-separated", separated(text, ",")},
          {"quoted decimal commas", '"' + everywhere(separated(commas, "\",\""), "\n", "\"\n\"") + '"'},
          {"Latin-1 no-break spaces", everywhere(text, " ", "\xA0")},
          {"lower case", lower(text)},
          {"title and comment", "Grille de test\n" + text + "# fin\n"},
          {"no-break spaces and minus signs",
           everywhere(everywhere(text, " ", "\xC2\xA0"), "-", "\xE2\x88\x92")}};
}

void expect_same(const GridFile& found, const GridFile& expected) {
  ASSERT_EQ(found.subgrids.size(), expected.subgrids.size());
  EXPECT_EQ(found.source.crs, expected.source.crs);
  for (std::size_t i = 0; i < found.subgrids.size(); ++i) {
    EXPECT_TRUE(found.subgrids[i].grid.lattice == expected.subgrids[i].grid.lattice);
    EXPECT_EQ(found.subgrids[i].grid.values, expected.subgrids[i].grid.values);
    EXPECT_EQ(found.subgrids[i].grid.precision_codes, expected.subgrids[i].grid.precision_codes);
    EXPECT_EQ(found.subgrids[i].parent, expected.subgrids[i].parent);
  }
}

void expect_refusals(const Pairs& cases) {
  for (const auto& [text, start] : cases) EXPECT_EQ(refusal(text).substr(0, start.size()), start);
}

TEST(TextGrids, ReadTheSameHoweverTheyWereSaved) {
  for (const char* name : {"paris.txt", "geoid.tac", "geoid.mnt", "three_line.txt", "nested.gsa"}) {
    const std::string clean = sample(name);
    for (const auto& [change, text] : as_people_save(clean)) {
      SCOPED_TRACE(cat(name, ", ", change));
      ASSERT_EQ(refusal(text), "accepted");
      expect_same(read(text), read(clean));
    }
  }
}

TEST(Gr3d, HasItsDatumsAndRunsNorthThenEast) {
  const GridFile file = read(sample("paris.txt"));
  EXPECT_EQ(file.source.name, "NTF");
  EXPECT_EQ(file.target.name, "RGF93");
  const Grid& grid = file.first();
  ASSERT_TRUE(grid.lattice == (Lattice{2.2, 48.7, 0.1, 0.1, 4, 3}));
  // The second line of nodes is the first of the second row.
  const std::string second = line_of(sample("paris.txt"), 6);
  for (std::size_t band = 0; band < 3; ++band)
    EXPECT_EQ(grid.values[12 + band], std::stod(second.substr(35 + 10 * band, 10)));
  EXPECT_FALSE(read(edited(sample("paris.txt"), "002024", "999024")).source.stated());
}

TEST(Gr3d, ItsOuterColumnsAreOptional) {
  const std::string clean = sample("paris.txt");
  const std::string without_sheets = everywhere(clean, "  -2314", "");
  for (const std::string& text :
       {without_sheets, everywhere(clean, "\n00002", "\n"), everywhere(without_sheets, "\n00002", "\n"),
        everywhere(without_sheets, "\n00002", "\n2")}) {
    expect_same(read(text), read(clean));
  }
  const Grid bare = read(everywhere(clean, "  01  -2314", "")).first();
  EXPECT_EQ(bare.values, read(clean).first().values);
  EXPECT_TRUE(bare.precision_codes.empty());
}

TEST(Gr3d, FaultsAreNamedWithTheirLine) {
  const std::string text = sample("paris.txt");
  const std::string sixth = line_of(text, 6);
  const std::string seventh = line_of(text, 7);
  const std::string value = sixth.substr(37, 8);
  expect_refusals({
      {edited(text, sixth, ""),
       "file:6: missing or misplaced node: found 2.2 E 48.9 N, expected 2.2 E 48.8 N"},
      {edited(text, sixth, sixth + sixth),
       "file:7: repeated node: found 2.2 E 48.8 N, expected 2.2 E 48.9 N"},
      {edited(text, sixth + seventh, seventh + sixth), "file:6: missing or misplaced node"},
      {edited(text, "48.800000000", "48.830000000"), "file:6: misplaced node: found 2.2 E 48.83 N"},
      {edited(text, value, "NaN"), "file:6: bad value: found 'NaN', expected a finite number"},
      {edited(text, value, "-inf"), "file:6: bad value: found '-inf'"},
      {edited(text, value, "1e30"), "file:6: bad value: found '1e30', expected a number below a million"},
      {edited(text, value, "-168.2x3"), "file:6: bad value: found '-168.2x3'"},
      {edited(text, value, ""), "file:6: bad precision code: found '-2314'"},
      {edited(text, line_of(text, 16), ""),
       "file:15: too few nodes: found the end of the file before the node at 2.5 E 48.9 N"},
      {text + line_of(text, 16), "file:17: repeated node"},
      {text + sixth, "file:17: too many nodes: found 13, expected the header's 12"},
      {text.substr(0, text.size() - 15), "file:16: bad precision code: found nothing"},
      {edited(text, ".1000", "0"), "file:2: impossible longitude step: found 0"},
      {edited(text, ".1000\n", "-.1\n"), "file:2: impossible latitude step: found -0.1"},
      {edited(text, ".1000", ".13"), "file:2: longitude limits do not fit the step"},
      {edited(text, "2.5000", "2.1000"), "file:2: longitude limits out of order"},
      {edited(text, ".1000    .1000", ".0001 .0001"), "file:2: the header claims more than the file holds"},
      {edited(text, ".1000    .1000", ".00001 .00001"),
       "file:2: grid past the size limit: found 30001 x 20001 nodes"},
      {edited(text, "48.7000  48.9000", "98.7 98.9"), "file:2: limits off the globe"},
      {edited(text, "BILINEAIRE", "SPLINE"), "file:3: unknown interpolation"},
      {edited(text, line_of(text, 2), ""), "file:4: no limits and steps"},
      {"", "file:1: not a grid in a known format: found an empty file"},
      {"<html>\n404", "file:1: not a grid in a known format: found '<html>'"},
  });
}

TEST(Gr3d, CheckingGoesOnAfterAFaultAndReportsEachOnce) {
  const std::string clean = sample("paris.txt");
  std::string text = edited(clean, line_of(clean, 6), "");
  text = edited(text, line_of(clean, 10), edited(line_of(clean, 10), "2.3000", "2.4000"));
  text = edited(text, line_of(clean, 14).substr(37, 8), "nan");
  Findings findings{"file", Findings::Mode::collect};
  read_grid_file(text, "", findings);
  std::vector<std::size_t> lines;
  for (const Finding& finding : findings.listed()) lines.push_back(finding.place.line);
  EXPECT_EQ(lines, (std::vector<std::size_t>{6, 9, 13})) << messages(findings);
}

TEST(Tac, TheSamplesHoldTheirSurface) {
  for (const char* name : {"geoid.tac", "geoid.mnt", "three_line.txt"}) {
    const Grid grid = read(sample(name)).first();
    ASSERT_TRUE(grid.lattice == (Lattice{-1.5, 44, 0.25, 0.5, 4, 3})) << name;
    for (int j = 0; j < 3; ++j) {
      for (int i = 0; i < 4; ++i)
        EXPECT_NEAR(grid.values.at(4 * j + i), 43.5 + 0.125 * i - 0.25 * j + 0.013 * i * j, 1e-12) << name;
    }
  }
  EXPECT_EQ(read(sample("geoid.tac")).first().title, "Géoïde d'essai");
}

/// `coordinates` is 0 for none, 1 for the longitude first and 2 for the latitude first.
std::string as_tac(const Grid& grid, int order, std::size_t coordinates, double offset, Dice& dice) {
  const Lattice& at = grid.lattice;
  std::string text = cat(at.west, ' ', at.east(), ' ', at.south, ' ', at.north(), ' ', at.longitude_step, ' ',
                         at.latitude_step, ' ', order, ' ', coordinates == 0 ? 0 : 1, ' ', grid.bands(), ' ',
                         grid.precision_codes.empty() ? 0 : 1);
  for (std::size_t band = 0; band < grid.bands(); ++band) text += cat(' ', offset);
  text += " 2024 edition\n";
  for (std::size_t rank = 0; rank < at.nodes(); ++rank) {
    const std::size_t column = order % 2 == 1 ? rank / at.rows : rank % at.columns;
    std::size_t row = order % 2 == 1 ? rank % at.rows : rank / at.columns;
    if (order == 2 || order == 3) row = at.rows - 1 - row;
    const std::string longitude = fixed(at.longitude_of(static_cast<double>(column)), 3);
    const std::string latitude = fixed(at.latitude_of(static_cast<double>(row)), 3);
    if (coordinates != 0)
      text += coordinates == 1 ? cat(longitude, ' ', latitude, ' ') : cat(latitude, ' ', longitude, ' ');
    const std::size_t node = row * at.columns + column;
    for (std::size_t band = 0; band < grid.bands(); ++band) {
      text += cat(fixed(grid.values[node * grid.bands() + band] - offset, 3), " \n"[dice.below(2)]);
    }
    if (!grid.precision_codes.empty()) text += cat(+grid.precision_codes[node], " \n"[dice.below(2)]);
  }
  return text;
}

TEST(Tac, EveryOrderAndLayoutGivesTheGridBack) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice{seed};
    Grid grid = dice.grid(dice.below(2) == 0 ? GridKind::vertical : GridKind::geocentric_translation);
    grid.precision_codes.resize(dice.below(2) * grid.lattice.nodes());
    for (std::uint8_t& code : grid.precision_codes) code = static_cast<std::uint8_t>(dice.below(100));
    const int order = 1 + static_cast<int>(dice.below(4));
    const std::size_t coordinates = dice.below(3);
    const Grid found = read(as_tac(grid, order, coordinates, seed % 2 * 40.0, dice)).first();
    ASSERT_TRUE(found.lattice == grid.lattice);
    EXPECT_EQ(found.precision_codes, grid.precision_codes);
    for (std::size_t i = 0; i < grid.values.size(); ++i)
      ASSERT_NEAR(found.values.at(i), grid.values[i], 1e-12);
  }
}

TEST(Tac, FaultsAreNamedWithTheirLine) {
  const std::string text = sample("geoid.tac");
  const std::string mnt = sample("geoid.mnt");
  expect_refusals({
      {edited(text, "43.2500 02 ", ""), "file:4: too few nodes"},
      {edited(text, "43.2500 ", ""),
       "file:3: bad precision code: found '43.3880', expected 0 to 99: is a field missing?"},
      {text + "43.9 01", "file:5: too many nodes: found 13"},
      {edited(text, "43.2500", "nan"), "file:3: bad value: found 'nan'"},
      {edited(text, "-1.5", "-l.5"), "file:1: bad western limit: found '-l.5'"},
      {edited(text, "0.5 2", "0.5 5"), "file:1: bad node order: found 5, expected 1 or 2 or 3 or 4"},
      {edited(text, "2 0 1 1", "2 0 2 1"), "file:1: bad number of values per node"},
      {edited(text, "0.25 0.5", "0.25 0"), "file:1: impossible latitude step"},
      {edited(text, "0.25 0.5", "0.001 0.001"), "file:1: the header claims more than the file holds"},
      {edited(mnt, line_of(mnt, 3), ""), "file:3: missing or misplaced node"},
      {edited(mnt, "0.5 1", "0.5 4"), "file:3: missing or misplaced node"},
  });
}

TEST(Tac, AFileCutInsideItsLastValueIsRefused) {
  std::string text = "0 19 0 19 1 1 2 0 1 0 0\n";
  for (int node = 0; node < 400; ++node) text += "\n45.678";
  EXPECT_EQ(refusal(text), "accepted");
  EXPECT_EQ(refusal(text.substr(0, text.size() - 2) + '\n'), "accepted");
  expect_refusals(
      {{text.substr(0, text.size() - 2), "file:402: the file ends inside its last value: found '45.6'"}});
}

Grid load_with(const std::string& elements, const std::string& xml_name = "g.xml") {
  const TemporaryFolder folder;
  write_file(folder / "g.tac", edited(edited(sample("geoid.tac"), "43.5000", "-77"), "43.6250", "9999"));
  write_file(folder / xml_name, "<?xml version=\"1.0\"?>\n<GRID_HEADER>\n" + elements + "\n</GRID_HEADER>");
  return load_grid(folder / "g.tac");
}

TEST(Tac, TheXmlBesideItSetsInterpolationAndNodata) {
  const std::string spline =
      "<INTERPOLATION_TYPE>SPLINE</INTERPOLATION_TYPE><INTERPOLATION_ORDER> 6 </INTERPOLATION_ORDER>";
  const std::string mark = "<VALUE_UNK>-77.</VALUE_UNK>";
  EXPECT_EQ(load_with(spline).spline_window, 6);
  EXPECT_EQ(load_with(spline, "G.XML").spline_window, 6);
  EXPECT_EQ(load_with(spline, "other.xml").spline_window, 0);
  EXPECT_EQ(load_with("<!-- " + spline + " -->").spline_window, 0);
  EXPECT_EQ(load_with("").values[0], -77);
  EXPECT_TRUE(std::isnan(load_with("").values[1]));
  EXPECT_TRUE(std::isnan(load_with(mark).values[0]));
  EXPECT_EQ(load_with(mark + "<VALUE_UNK_TO_ZERO>YES</VALUE_UNK_TO_ZERO>").values[0], 0);
  for (const std::string& bad : {edited(spline, "6", "5"), edited(spline, "6", "18"),
                                 edited(spline, "SPLINE", "KRIGING"), edited(mark, "-77.", "none")}) {
    EXPECT_THROW(load_with(bad), DataError) << bad;
  }
}

TEST(Tac, AnotherProgramsXmlIsIgnoredAndAnEmptyOneRefused) {
  Findings findings{"g.xml"};
  EXPECT_EQ(read_tac_settings("<metadata><value_unk>1</value_unk></metadata>", findings).nodata,
            std::nullopt);
  for (const char* xml : {"", "<?xml version='1.0'?>", "<GRID_HEADER><VALUE_UNK>1</VALUE_UNK>"}) {
    EXPECT_THROW(read_tac_settings(xml, findings), DataError) << xml;
  }
}

TEST(Ntv2Ascii, FaultsAreNamedWithTheirLine) {
  const std::string text = sample("nested.gsa");
  const std::string node = line_of(text, 25);
  expect_refusals({
      {edited(text, node, ""), "file:36: too few nodes: found 'SUB_NAME', expected 1 more"},
      {edited(text, node, node + node), "file:36: unknown record name"},
      {edited(text, node, "nan 1 0 0\n"), "file:25: bad value: found 'nan'"},
      {edited(text, node, "1 1 0\n"), "file:25: bad value: found nothing"},
      {edited(text, node, "1 1 0 0 0\n"), "file:25: too many values"},
      {edited(text, "GS_COUNT 12", "GS_COUNT 13"),
       "file:23: GS_COUNT disagrees with the limits and steps: found 13, expected 12"},
      {edited(text, "LAT_INC  3600", "LAT_INC  0"), "file:21: impossible latitude step"},
      {edited(text, "NUM_FILE 2", "NUM_FILE 3"), "file:3: fewer sub-grids than NUM_FILE says"},
      {edited(text, "NUM_FILE 2", "NUM_FILE 1"), "file:3: more sub-grids than NUM_FILE says"},
      {edited(text, "SECONDS", "GRADS"), "file:4: bad GS_TYPE"},
      {edited(text, "PARENT   COUNTRY", "PARENT   OTHER"), "file:38: unknown PARENT"},
      {edited(text, "PARENT   NONE", "PARENT   TOWN"), "file:14: a sub-grid is its own ancestor"},
  });
}

TEST(Ntv2Ascii, ReadsFixedColumnsAndChildrenBeforeTheirParent) {
  const std::string text = sample("nested.gsa");
  const std::size_t first = text.find("SUB_NAME");
  const std::size_t second = text.rfind("SUB_NAME");
  const std::string reversed = text.substr(0, first) + text.substr(second, text.find("END") - second) +
                               text.substr(first, second - first) + "END\n";
  expect_same(read(reversed), read(text));
  expect_same(read(everywhere(everywhere(text, "SUB_NAME ", "SUB_NAME"), "GS_COUNT ", "GS_COUNT")),
              read(text));
}

}  // namespace
}  // namespace proj_ign::test
