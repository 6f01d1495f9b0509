#include <gtest/gtest.h>

#include "base/error.h"
#include "base/files.h"
#include "base/os.h"
#include "base/text.h"
#include "support/test_files.h"

namespace proj_ign {
namespace {
namespace fs = std::filesystem;

TEST(ParseNumber, TakesTheWholeTextOrNothing) {
  EXPECT_EQ(parse_number("+1.5e2"), 150);
  EXPECT_EQ(parse_number("-.25"), -0.25);
  for (const char* bad : {"", "+", "+-1", "1,5", "1m", " 1", "nan", "inf", "1e999"}) {
    EXPECT_FALSE(parse_number(bad)) << bad;
  }
}

TEST(Cat, WritesNumbersInFull) { EXPECT_EQ(cat("x", '=', 600000.0, ' ', 0.1, ' ', -3), "x=600000 0.1 -3"); }

TEST(OutputFile, LeavesTheDestinationAloneUntilCommitted) {
  const test::TemporaryFolder folder;
  write_file(folder / "out", "old");
  os::OutputFile{folder / "out"}.write("abandoned");
  EXPECT_EQ(read_file(folder / "out", 10), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator{folder.path()}, {}), 1);
}

TEST(OutputFile, WritesThroughALinkAndKeepsPermissions) {
  const test::TemporaryFolder folder;
  write_file(folder / "out", "old");
  fs::permissions(folder / "out", fs::perms::owner_all);
  fs::create_symlink("out", folder / "link");
  write_file(folder / "link", "new");
  EXPECT_EQ(read_file(folder / "out", 10), "new");
  EXPECT_EQ(fs::status(folder / "out").permissions(), fs::perms::owner_all);
}

TEST(OutputFile, ReportsAFullDisk) { EXPECT_THROW(write_file("/dev/full", "x"), DataError); }

TEST(ReadFile, RefusesWhatIsMissingTooLargeOrAFolder) {
  const test::TemporaryFolder folder;
  write_file(folder / "five", "12345");
  EXPECT_EQ(read_file(folder / "five", 5), "12345");
  EXPECT_THROW(read_file(folder / "five", 4), DataError);
  EXPECT_THROW(read_file("/dev/zero", 4), DataError);
  EXPECT_THROW(read_file(folder / "none", 4), DataError);
  EXPECT_THROW(read_file(folder.path(), 4), DataError);
}

}  // namespace
}  // namespace proj_ign
