// From what a user calls a system to the system.
#pragma once

#include <string>
#include <vector>

#include "route/request.h"

namespace proj_ign::route {

/// A line of IGN's lists of systems and of altitudes.
struct Entry {
  std::string_view id;
  std::string_view usual_code;
  std::string_view name;
  const registry::Territory* territory;
  bool is_vertical;
  /// Its name has the very words searched for, in their order.
  bool has_words = false;
};

/// Those that have each word somewhere in their codes, name or territory. Case and accents do not count, and
/// "Lambert zone II" is "lambert 2".
std::vector<Entry> search(const std::string& words);

/// Text from a file of points must not make us open other files.
enum class Definitions : std::uint8_t { read, refused };

/// A code, one of Circé's ids, a usual name or a definition; then maybe "+" and altitudes or "h". Throws
/// UsageError, with suggestions.
Crs crs_named(const std::string& text, Elsewhere& elsewhere, Definitions definitions = Definitions::read);

}  // namespace proj_ign::route
