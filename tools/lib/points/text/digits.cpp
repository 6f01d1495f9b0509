#include "points/text/digits.h"

#include <algorithm>

namespace proj_ign::points::detail {

constinit const std::array<char, 40'004> four_digits = [] {
  std::array<char, 40'004> table{};
  char* out = table.data();
  for (int value = 0; value < 10'000; ++value) {
    for (int power = 1000; power > 0; power /= 10) *out++ = static_cast<char>('0' + value / power % 10);
  }
  return table;
}();

char* write_many_digits(char* out, std::uint64_t value, int width) {
  constexpr std::uint64_t split = 100'000'000;
  return write_digits(write_digits(out, value / split, std::max(width - 8, 1)), value % split, 8);
}

}  // namespace proj_ign::points::detail
