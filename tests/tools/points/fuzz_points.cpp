// Any text is either refused, or comes out with all its lines.
#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "base/error.h"
#include "tools/points/expectations.h"
#include "tools/points/rewrite.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace proj_ign;
  using namespace proj_ign::points;
  if (size < 1) return 0;
  const auto bit = [&](unsigned index) { return (data[0] >> index & 1U) != 0; };
  const std::string_view text{reinterpret_cast<const char*>(data) + 1, size - 1};
  Expectation expected = bit(0) ? test::lambert2() : test::degrees_in_france();
  expected.needs_height = bit(1);
  expected.needs_epoch = bit(2);
  OutputStyle style{.heights = {bit(1) ? HeightUse::converted : HeightUse::copied},
                    .with_precision = bit(3),
                    .with_factors = bit(3),
                    .appends = bit(6),
                    .system_code = bit(7) ? "EPSG:2154" : ""};
  if (bit(2)) style.epoch = 2020;
  if (bit(4)) style.geometry = Geometry::geocentric;
  if (bit(5) && !bit(4) && !bit(0)) style = {Geometry::geographic, Unit::dms};
  try {
    const std::string out = test::rewritten(text, expected, style);
    if (std::count(out.begin(), out.end(), '\n') != std::count(text.begin(), text.end(), '\n')) std::abort();
  } catch (const DataError&) {
    return 0;
  } catch (const UsageError&) {
    return 0;
  }
  return 0;
}
