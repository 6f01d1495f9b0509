// The entry point of every unit test program.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <iostream>

#include "base/locations.h"

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  const int status = RUN_ALL_TESTS();
  // CI has all that the tests need, so a skip there is a check that was lost.
  if (proj_ign::variable("CI") == "true" && testing::UnitTest::GetInstance()->skipped_test_count() > 0) {
    std::cerr << "No test may be skipped in CI.\n";
    return 1;
  }
  return status;
}
