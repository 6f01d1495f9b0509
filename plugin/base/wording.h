// Text from files, names and figures, as messages show them and as searches compare them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace proj_ign {

/// Valid UTF-8 on one line. Runs of blanks and controls become one space.
std::string printable(std::string_view text);

/// At most this many characters of valid UTF-8.
std::string_view first_characters(std::string_view text, std::size_t count);
std::size_t character_count(std::string_view text);

/// The start of a piece of a file, in quotes, for a message.
std::string excerpt(std::string_view text);

/// "5.5 W 41.2 N"
std::string place_name(double longitude, double latitude);

/// `value` to at most this many decimals.
std::string rounded(double value, int decimals);

/// The words of a name, in lower case and without accents. Numbers are words of their own.
std::vector<std::string> plain_words(std::string_view text);

/// Those words run together: "Standard_Parallel_1" and "standard parallel 1" are one key.
std::string key_of(std::string_view text);

}  // namespace proj_ign
