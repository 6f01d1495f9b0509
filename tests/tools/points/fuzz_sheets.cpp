#include <cstdint>

#include "tools/points/sheet_fuzzing.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace proj_ign::points::test;
  const std::string file = as_file({reinterpret_cast<const char*>(data), size});
  converted_file(file, size % 4 == 0 ? std::optional{"a.ods"} : std::nullopt, size % 3 == 0);
  return 0;
}
