#include <cstdint>

#include "base/error.h"
#include "tools/datasets/fuzz/targets.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    proj_ign::datasets::fuzz::FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
  } catch (const proj_ign::DataError&) {
    return 0;
  }
  return 0;
}
