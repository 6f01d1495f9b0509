// Numbers to and from text. Nothing here reads the locale: a host such as QGIS may have set a French one.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace proj_ign {

inline constexpr std::size_t npos = std::string_view::npos;

/// The finite number that is the whole of `text`, with a decimal point and an optional sign.
std::optional<double> parse_number(std::string_view text);

/// The shortest text that reads back as `value`.
std::string shortest(double value);

std::string fixed(double value, int decimals);

std::string_view trim(std::string_view text);

/// The items of a list such as PATH, less the empty ones.
std::vector<std::string> split(std::string_view list, std::string_view separators);

std::string joined(const std::vector<std::string>& items, std::string_view separator);

/// Two small digits for each byte.
std::string hexadecimal(std::string_view bytes);
/// The reverse. Empty unless all of the text is hexadecimal.
std::string bytes_of_hexadecimal(std::string_view text);

/// As in a URL: each of `marks`, and each byte that is not ASCII, becomes % and two digits. Then the reverse.
std::string percent_encoded(std::string_view text, std::string_view marks);
std::string percent_decoded(std::string_view text);

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Lowers ASCII letters only.
std::string lower(std::string_view text);

namespace detail {
inline void append(std::string& out, std::string_view text) { out += text; }
inline void append(std::string& out, char letter) { out += letter; }
inline void append(std::string& out, double value) { out += shortest(value); }
void append(std::string& out, std::integral auto value) { out += std::to_string(value); }
}  // namespace detail

/// Joins strings and numbers.
template <class... Parts>
std::string cat(const Parts&... parts) {
  std::string out;
  (detail::append(out, parts), ...);
  return out;
}

}  // namespace proj_ign
