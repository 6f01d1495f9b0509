// Any cell is either refused, or a finite value that can be written and read back.
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "points/text/units.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace proj_ign;
  using namespace proj_ign::points;
  if (size < 1) return 0;
  const auto unit = static_cast<Unit>((data[0] >> 1U) % unit_names().size());
  const char mark = (data[0] & 1U) != 0 ? ',' : '.';
  const Coordinate read = read_coordinate({reinterpret_cast<const char*>(data) + 1, size - 1}, unit, {mark});
  if (read.fault != nullptr) return 0;
  if (!std::isfinite(read.value)) std::abort();
  if (std::abs(read.value) > (is_angle(unit) ? 359 : 1e8)) return 0;

  std::array<char, max_number_length> text{};
  char* end =
      write_coordinate(text.data(), read.value, Axis::latitude, {unit, decimals_for(unit, 1e-4), mark});
  const Coordinate back = read_coordinate({text.data(), end}, unit, {mark});
  if (back.fault != nullptr || std::abs(back.value - read.value) > (is_angle(unit) ? 1e-9 : 1e-4))
    std::abort();
  return 0;
}
