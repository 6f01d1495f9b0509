// Any text is either a definition or a DataError.
#include <cstdint>

#include "base/error.h"
#include "datasets/crs/definition.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    proj_ign::datasets::read_wkt1({reinterpret_cast<const char*>(data), size});
  } catch (const proj_ign::DataError&) {
    return 0;
  }
  return 0;
}
