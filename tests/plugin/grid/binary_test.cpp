#include <gtest/gtest.h>

#include "grid/bytes.h"
#include "grid/figures.h"
#include "grid/formats.h"
#include "plugin/grid/samples.h"

namespace proj_ign::test {
namespace {

constexpr auto little = std::endian::little;
constexpr std::size_t record = 16;

std::string from_hex(std::string_view digits) {
  std::string bytes;
  for (std::size_t at = 0; at < digits.size(); at += 2) {
    if (digits[at] == ' ') ++at;
    bytes += static_cast<char>(std::stoi(std::string{digits.substr(at, 2)}, nullptr, 16));
  }
  return bytes;
}

template <class Number>
std::string patched(std::string bytes, std::size_t offset, Number value, std::endian order = little) {
  ByteWriter out{order};
  out.put(value);
  return bytes.replace(offset, sizeof value, out.bytes);
}

/// The value of a header record, numbered from 1.
constexpr std::size_t value_of(std::size_t number) { return (number - 1) * record + 8; }

void expect_refusal(const std::string& bytes, std::string_view start) {
  EXPECT_EQ(refusal(bytes).substr(0, start.size()), start);
}

std::string nested_gsb() { return write_ntv2(read(sample("nested.gsa")), little); }

GridFile random_ntv2(Dice& dice) {
  GridFile file{.version = "V 1", .source = Datum::ntf(), .target = {"OTHER", "", 6378388, 6356911.946}};
  for (std::size_t i = 0, count = 1 + dice.below(4); i < count; ++i) {
    const auto any_float = [&](double, double, std::size_t) {
      return static_cast<float>(dice.between(-1, 1) * std::pow(10, dice.between(-9, 3)));
    };
    Subgrid subgrid{tabulated(GridKind::horizontal_offset, dice.lattice(), any_float), cat("G", i)};
    subgrid.accuracies = tabulated(GridKind::horizontal_offset, subgrid.grid.lattice, any_float).values;
    if (i > 0 && dice.below(2) == 0) subgrid.parent = dice.below(i);
    file.add(std::move(subgrid));
  }
  return file;
}

TEST(Ntv2, SurvivesAsciiAndTheOtherByteOrder) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice{seed};
    const GridFile file = random_ntv2(dice);
    const std::string bytes = write_ntv2(file, little);
    const GridFile back = read(bytes);
    ASSERT_EQ(back.subgrids.size(), file.subgrids.size());
    for (std::size_t i = 0; i < file.subgrids.size(); ++i) {
      EXPECT_EQ(back.subgrids[i].grid.values, file.subgrids[i].grid.values);
      EXPECT_EQ(back.subgrids[i].accuracies, file.subgrids[i].accuracies);
      EXPECT_EQ(back.subgrids[i].parent, file.subgrids[i].parent);
      EXPECT_NEAR(back.subgrids[i].grid.lattice.east(), file.subgrids[i].grid.lattice.east(), 1e-12);
    }
    EXPECT_TRUE(write_ntv2(read(write_ntv2_ascii(back)), little) == bytes);
    EXPECT_TRUE(write_ntv2(read(write_ntv2(back, std::endian::big)), little) == bytes);
  }
}

TEST(Ntv2, CountsWestAndStartsFromTheSouthEast) {
  const GridFile file = read(sample("nested.gsa"));
  EXPECT_TRUE(file.first().lattice == (Lattice{0, 45, 1, 1, 4, 3}));
  // The file's first node, at 3 E 45 N, is "1.5 -2.0 0.25 0.5".
  EXPECT_EQ(file.first().values[6], 2);
  EXPECT_EQ(file.first().values[7], 1.5);
  EXPECT_EQ(file.subgrids[0].accuracies[6], 0.5);
  EXPECT_EQ(file.accuracy_unit, AccuracyUnit::unknown);
  EXPECT_EQ(nested_gsb().size(), record * (12 + 11 + 12 + 11 + 9));
}

TEST(Ntv2, QuirksOfRealFilesAreWarnings) {
  const std::string clean = nested_gsb();
  std::string unpadded = clean;
  for (const std::size_t number : {45, 22, 3, 2, 1}) unpadded.erase(value_of(number) + 4, 4);
  std::string narrow = clean;
  for (std::size_t number = 54; number > 22; number = number == 46 ? 34 : number - 1)
    narrow.erase(value_of(number), 8);
  const std::vector<std::pair<std::string, std::string>> cases{
      {edited(edited(clean, "SYSTEM_F", "DATUM_F "), "SYSTEM_T", "DATUM_T "), ""},
      {clean.substr(0, clean.size() - 4) + "junk", "record 55: warning: junk after END"},
      {clean + "more", "END record of the wrong size"},
      {clean.substr(0, clean.size() - record), "no END record"},
      {edited(clean, "OLD ", "OLD\n"),
       "record 6: warning: control or accented characters in SYSTEM_F: found 'OLD\\x0a"},
      {patched(clean, value_of(8), 0.0), "impossible MAJOR_F"},
      {unpadded, "no padding after integers"},
      {narrow, "no accuracy columns"}};
  for (const auto& [bytes, warning] : cases) {
    Findings findings{"file"};
    const GridFile file = read_grid_file(bytes, "", findings);
    EXPECT_EQ(file.source.name, "OLD");
    EXPECT_EQ(file.subgrids.at(1).grid.values, read(clean).subgrids[1].grid.values) << warning;
    EXPECT_EQ(findings.warnings() == 0, warning.empty());
    EXPECT_NE(messages(findings).find(warning), std::string::npos) << messages(findings);
  }
}

TEST(Ntv2, MinutesAreTurnedIntoSeconds) {
  std::string bytes = edited(nested_gsb(), "SECONDS", "MINUTES");
  for (const std::size_t first : {16, 39}) {
    for (std::size_t number = first; number < first + 6; ++number) {
      bytes = patched(bytes, value_of(number), number_at<double>(bytes, value_of(number), little) / 60);
    }
  }
  const Grid grid = read(bytes).first();
  EXPECT_TRUE(grid.lattice == (Lattice{0, 45, 1, 1, 4, 3}));
  EXPECT_EQ(grid.values[7], 1.5 * 60);
}

TEST(Ntv2, FaultsAreNamedWithTheirRecord) {
  const std::string clean = nested_gsb();
  expect_refusal(patched(clean, 24 * record, NAN),
                 "file: record 25: bad latitude shift at 1 E 45 N: found nan");
  expect_refusal(patched(clean, 24 * record + 12, INFINITY), "file: record 25: bad longitude accuracy");
  expect_refusal(patched(clean, value_of(22), 13),
                 "file: record 22: GS_COUNT disagrees with the limits and steps");
  expect_refusal(patched(clean, value_of(21), 0.0), "file: record 21: impossible longitude step: found 0");
  expect_refusal(patched(clean, value_of(16), std::nan("")), "file: record 16: latitude limits out of order");
  expect_refusal(patched(clean, value_of(3), 1 << 30), "file: record 3: bad NUM_FILE");
  expect_refusal(patched(clean, value_of(1), 1000), "file: record 1: bad NUM_OREC");
  expect_refusal(std::string{clean}.erase(47 * record, 2 * record),
                 "file: record 45: GS_COUNT claims more than the file holds");
  expect_refusal(std::string{clean}.insert(47 * record, record, '\0'),
                 "file: record 54: more follows the last node");
  const std::string finer = patched(patched(clean, value_of(20), 1.8), value_of(21), 1.8);
  expect_refusal(patched(finer, value_of(22), 4001 * 6001),
                 "file: record 22: GS_COUNT claims more than the file holds");
}

TEST(Ntv2, ALostOrRepeatedNodeNeverReadsAsAGrid) {
  const std::string clean = nested_gsb();
  for (const std::size_t number : {23, 30, 34, 46, 50, 54}) {
    const std::size_t at = (number - 1) * record;
    EXPECT_NE(refusal(std::string{clean}.erase(at, record)), "accepted") << number;
    EXPECT_NE(refusal(std::string{clean}.insert(at, clean.substr(at, record))), "accepted") << number;
  }
}

TEST(BinaryGrids, EveryTruncationIsRefused) {
  const GridFile geoid = read(sample("geoid.tac"));
  // NTv2's END is optional.
  for (const std::string& bytes :
       {nested_gsb().substr(0, 54 * record), write_gtx(geoid.first()), write_native(geoid)}) {
    ASSERT_EQ(refusal(bytes), "accepted");
    for (std::size_t size = 0; size < bytes.size(); ++size)
      ASSERT_NE(refusal(bytes.substr(0, size)), "accepted") << size;
  }
}

TEST(Gtx, GivesBackPublishedDecimalsAndHoles) {
  for (unsigned seed = 0; seed < 50; ++seed) {
    Dice dice{seed};
    Grid grid = dice.grid(GridKind::vertical);
    grid.values[dice.below(grid.values.size())] = NAN;
    const Grid back = read(write_gtx(grid)).first();
    EXPECT_TRUE(back.lattice == grid.lattice) << seed;
    EXPECT_TRUE(same_values(back.values, grid.values)) << seed;
  }
}

TEST(Gtx, ItsMarkIsNotWrittenForATrueValueAndItsFaultsAreNamed) {
  Grid grid = read(sample("geoid.tac")).first();
  grid.values[0] = -88.8888;
  const std::string bytes = write_gtx(grid);
  EXPECT_NEAR(read(bytes).first().values[0], -88.8888, 1e-5);
  constexpr auto big = std::endian::big;
  EXPECT_EQ(read(patched(bytes, 8, 358.5, big)).first().lattice.west, -1.5);
  expect_refusal(patched(bytes, 44, NAN, big), "file: node at 1.25 W 44 N: bad value");
  expect_refusal(patched(bytes, 16, 0.0, big), "file: header: impossible latitude step");
  expect_refusal(patched(bytes, 32, 30, big),
                 "file: header: the count of nodes disagrees with the file's size");
}

/// Version 1, put together from its description in docs/grids.md. Users keep such files: never change this.
std::string native_version_1() {
  return from_hex(
      "49474e4752494400 01000000 02 04 03 03 "                                // vertical, spline, 3 decimals
      "000000000000f8bf 0000000000004640 000000000000d03f 000000000000e03f "  // west, south, steps
      "03000000 02000000 "                                                    // columns, rows
      "0000000000000000 0000000000000000 0000000000000000 0000000000000000 "  // no ellipsoids
      "0100000054 0100000041 0100000043 0100000073 0100000053 0100000074 0100000055 0100000049 "
      "d10f 05 00 02 01 05 "  // values
      "01 02 63 03 04 00 "    // precision codes
      "9a7202c2a2d10809");
}

TEST(Native, Version1KeepsItsBytes) {
  const GridFile file = read(native_version_1());
  const Grid& grid = file.first();
  EXPECT_EQ(grid.kind, GridKind::vertical);
  EXPECT_EQ(grid.spline_window, 4);
  EXPECT_TRUE(grid.lattice == (Lattice{-1.5, 44, 0.25, 0.5, 3, 2}));
  EXPECT_TRUE(same_values(grid.values, {1.000, 1.002, NAN, 0.999, 1.001, 1.003}));
  EXPECT_EQ(grid.precision_codes, (std::vector<std::uint8_t>{1, 2, 99, 3, 4, 0}));
  EXPECT_TRUE(file.between_altitudes);
  EXPECT_EQ(cat(grid.title, file.area_of_use, file.copyright, file.source.name, file.source.crs,
                file.target.name, file.target.crs, file.index_crs),
            "TACsStUI");
  EXPECT_TRUE(write_native(file) == native_version_1());
}

TEST(Native, KeepsEveryBitOfAnyGrid) {
  for (unsigned seed = 0; seed < 90; ++seed) {
    Dice dice{seed};
    GridFile file = file_of(dice.grid(static_cast<GridKind>(seed % 3)));
    file.source = Datum::ntf();
    std::vector<double>& values = file.subgrids[0].grid.values;
    values[dice.below(values.size())] = NAN;
    if (seed % 2 == 0) values[dice.below(values.size())] = dice.between(-1, 1);
    const GridFile back = read(write_native(file));
    EXPECT_TRUE(back.first().lattice == file.first().lattice && back.kind() == file.kind()) << seed;
    EXPECT_TRUE(same_values(back.first().values, values)) << seed;
    EXPECT_EQ(back.source.semi_minor, 6356515);
  }
}

TEST(Native, AnyChangedByteAndALaterVersionAreRefused) {
  const std::string clean = native_version_1();
  for (std::size_t at = 0; at < clean.size(); ++at) {
    EXPECT_NE(refusal(patched(clean, at, static_cast<char>(clean[at] ^ 4))), "accepted") << at;
  }
  expect_refusal(patched(clean, 8, 2),
                 "file: written by a later proj-ign, or damaged: found format version 2");
  const std::string huge = patched(patched(patched(patched(clean, 32, 1e-3), 40, 1e-3), 48, 6000), 52, 6000);
  const std::size_t body = huge.size() - 8;
  expect_refusal(patched(huge, body, checksum(huge.substr(0, body))), "file: byte 128: truncated");
}

TEST(LoadGrid, GoesByContentAndWantsOneGrid) {
  const TemporaryFolder folder;
  write_file(folder / "geoid.gsb", sample("geoid.tac"));
  EXPECT_EQ(load_grid(folder / "geoid.gsb").kind, GridKind::vertical);
  write_file(folder / "nested", nested_gsb());
  EXPECT_THROW(load_grid(folder / "nested"), DataError);
  EXPECT_THROW(load_grid(folder / "absent"), DataError);
  expect_refusal({"II*\0", 4}, "file: cannot be read here: found a TIFF");
}

}  // namespace
}  // namespace proj_ign::test
