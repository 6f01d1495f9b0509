// Text from files, and figures, as messages show them.
#pragma once

#include <string>
#include <string_view>

namespace proj_ign {

/// Valid UTF-8 on one line, from any mix of UTF-8 and Latin-1. Runs of blanks and controls become one space.
std::string printable(std::string_view text);

/// The start of a piece of a file, in quotes, for a message.
std::string excerpt(std::string_view text);

/// "5.5 W 41.2 N"
std::string place_name(double longitude, double latitude);

/// `value` to at most this many decimals.
std::string rounded(double value, int decimals);

}  // namespace proj_ign
