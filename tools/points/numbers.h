// Numbers as people and spreadsheets write them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace proj_ign {

struct NumberStyle {
  char decimal = '.';
  /// The point or comma that the file puts between thousands, if it does. Spaces are always understood.
  char grouping = 0;
};

/// The finite number that is the whole of `text`. The other decimal mark is accepted too, except in the form
/// 1,234, which could be a thousand times more.
std::optional<double> read_number(std::string_view text, NumberStyle style);

/// The end of the plain finite number that starts at `text`; null if there is none.
const char* read_leading_number(const char* text, const char* end, char decimal_mark, double& value);

/// The style that most of these cells have.
NumberStyle style_of(std::span<const std::string_view> cells);

/// The length of the space that starts `text`, or 0. No-break and thin spaces count, in UTF-8 and
/// Windows-1252.
std::size_t space_length(std::string_view text);

/// The length of the hyphen or minus sign that starts `text`, or 0.
std::size_t minus_length(std::string_view text);

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

inline constexpr int max_decimals = 13;
/// Room for anything that this folder's write functions produce.
inline constexpr std::size_t max_number_length = 48;

std::uint64_t power_of_ten(int exponent);

/// Writes `value` with at least `width` digits (1 or more), and returns the end, past which 7 bytes are
/// spoilt.
char* write_digits(char* out, std::uint64_t value, int width);

/// Writes a finite `value` of less than 1e15, never as -0, and returns the end.
char* write_fixed(char* out, double value, int decimals, char decimal_mark);

}  // namespace proj_ign
