// From what a user calls a system to the system.
#pragma once

#include <string>
#include <vector>

#include "base/error.h"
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

/// A name such as "Lambert 3", which only the numbers can settle.
class AmbiguousName : public UsageError {
 public:
  AmbiguousName(const std::string& message, std::vector<Crs> its_candidates)
      : UsageError{message}, candidates{std::move(its_candidates)} {}

  std::vector<Crs> candidates;
};

/// The registry's systems, or its altitudes, whose names have all these words of plain_words(), in any order.
std::vector<const registry::System*> systems_with(const std::vector<std::string>& words);
std::vector<const registry::Altitude*> altitudes_with(const std::vector<std::string>& words);

/// What "cc" stands for as a target: the CC zone of the data, with any heights that follow it.
bool asks_for_cc_zone(const std::string& target);
/// As crs_named(), where "cc" is the zone for data in `source` around that latitude. A system that is a CC
/// zone stays, since the zones overlap.
Crs target_named(const std::string& text, Elsewhere& elsewhere, const Horizontal* source = nullptr,
                 std::optional<double> latitude = std::nullopt);
bool is_cc_zone(const Horizontal& system);

}  // namespace proj_ign::route
