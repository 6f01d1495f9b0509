// Plain decimal numbers to and from text. A large file spends most of its time here, hence the tricks: a
// general parser and std::to_chars take three times as long.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace proj_ign::points {

inline constexpr auto powers_of_ten = [] {
  std::array<std::int64_t, 19> table{1};
  for (std::size_t i = 1; i < table.size(); ++i) table[i] = table[i - 1] * 10;
  return table;
}();

inline constexpr int max_decimals = 13;
/// Room for anything that this folder's write functions produce.
inline constexpr std::size_t max_number_length = 48;

namespace detail {

/// "00000001...9999"
extern const std::array<char, 40'004> four_digits;

/// Appends up to eight digits at `at` to `value`, and returns how many there were.
inline std::size_t take_digits(const char* at, std::int64_t& value) {
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
  word ^= 0x3030'3030'3030'3030U;
  const std::uint64_t others = (word | (word + 0x7676'7676'7676'7676U)) & 0x8080'8080'8080'8080U;
  const auto count = static_cast<std::size_t>(std::countr_zero(others)) / 8;
  if (count == 0) return 0;
  // Neighbours are merged three times: into pairs, fours, and the whole.
  word <<= 64 - 8 * count;
  word = (word * (10U << 8U | 1U) >> 8U) & 0x00FF'00FF'00FF'00FFU;
  word = (word * (100U << 16U | 1U) >> 16U) & 0x0000'FFFF'0000'FFFFU;
  value = value * powers_of_ten[count] + static_cast<std::int64_t>(word * (10'000ULL << 32U | 1U) >> 32U);
  return count;
}

/// The last `count` of the four digits of `value`.
inline char* put_digits(char* out, std::uint64_t value, int count) {
  std::memcpy(out, &four_digits[4 * value + 4 - static_cast<std::size_t>(count)], 4);
  return out + count;
}

char* write_many_digits(char* out, std::uint64_t value, int width);

}  // namespace detail

/// The end of the number that starts at `at`, if it is a sign, up to 7 digits, and decimals to make at most
/// 15; an exponent is not read. Null otherwise, or too near `end`. The value is correctly rounded.
inline const char* read_short_number(const char* at, const char* end, char decimal_mark, double& value) {
  if (end - at < 32) return nullptr;
  const bool negative = *at == '-';
  if (negative) ++at;
  std::int64_t digits = 0;
  const std::size_t whole = detail::take_digits(at, digits);
  if (whole == 0 || whole == 8) return nullptr;
  at += whole;
  std::size_t decimals = 0;
  if (*at == decimal_mark) {
    decimals = detail::take_digits(++at, digits);
    if (decimals == 8) {
      std::int64_t more = 0;
      const std::size_t count = detail::take_digits(at + 8, more);
      decimals += count;
      if (whole + decimals > 15) return nullptr;
      digits = digits * powers_of_ten[count] + more;
    }
  }
  // Both are exact as doubles, so the quotient is rounded once.
  value = static_cast<double>(digits) / static_cast<double>(powers_of_ten[decimals]);
  if (negative) value = -value;
  return at + decimals;
}

/// Writes `value` with at least `width` digits (1 or more), and returns the end, past which 3 bytes are
/// spoilt.
inline char* write_digits(char* out, std::uint64_t value, int width) {
  // Branches, which are well predicted, let the next number start before this one's length is computed.
  const auto top = [&](std::uint64_t part, int least) {
    if (least == 4 || part >= 1000) return detail::put_digits(out, part, 4);
    if (least == 3 || part >= 100) return detail::put_digits(out, part, 3);
    return least == 2 || part >= 10 ? detail::put_digits(out, part, 2) : detail::put_digits(out, part, 1);
  };
  if (value < 10'000 && width <= 4) return top(value, width);
  if (value >= 100'000'000 || width > 8) return detail::write_many_digits(out, value, width);
  return detail::put_digits(top(value / 10'000, width - 4), value % 10'000, 4);
}

/// Writes a finite `value` of less than 1e15, never as -0, and returns the end.
inline char* write_fixed(char* out, double value, int decimals, char decimal_mark) {
  const double size = std::abs(value);
  const std::int64_t scale = powers_of_ten[static_cast<std::size_t>(decimals)];
  auto whole = static_cast<std::int64_t>(size);
  // Twice the fraction, halved as an integer: rounds to nearest without a call to libm.
  const auto twice =
      static_cast<std::int64_t>((size - static_cast<double>(whole)) * static_cast<double>(2 * scale));
  std::int64_t fraction = (twice + 1) >> 1;
  if (fraction == scale) {
    fraction = 0;
    ++whole;
  }
  if (value < 0 && (whole != 0 || fraction != 0)) *out++ = '-';
  out = write_digits(out, static_cast<std::uint64_t>(whole), 1);
  if (decimals == 0) return out;
  *out++ = decimal_mark;
  return write_digits(out, static_cast<std::uint64_t>(fraction), decimals);
}

}  // namespace proj_ign::points
