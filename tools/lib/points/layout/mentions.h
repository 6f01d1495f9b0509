// The systems and the altitudes that headings, titles and cells name, such as "X_LAMBERT3" or "NGF
// Lallemand".
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "route/crs.h"

namespace proj_ign::points {

struct Mention {
  bool is_vertical = false;
  /// As plain_words() gives them.
  std::vector<std::string> words;
  /// Those of the registry that it could mean. None if it says too little, as "GPS" does, or is not
  /// understood.
  std::vector<const registry::System*> systems;
  std::vector<const registry::Altitude*> altitudes;
  /// If it is a code, which may be a foreign one.
  std::string code;
  /// It is known to be none of the registry's.
  bool is_foreign = false;
  /// Its place in the text, if it comes from mentions_in().
  std::size_t begin = 0;
  std::size_t end = 0;

  bool says_something() const { return !systems.empty() || !altitudes.empty() || is_foreign; }
  /// A system that has no altitudes contradicts none. People give the name of WGS 84 to any modern frame.
  bool contradicts(const route::Crs& crs) const;
  /// The one system of altitudes that it means, or null.
  const registry::Altitude* only_altitude() const;
};

/// Takes the words that name a system, or altitudes, out of those of a heading.
std::vector<Mention> take_mentions(std::vector<std::string>& words);
/// Whether a word starts such a name.
bool starts_mention(const std::string& word);

/// In a title or a cell, where it takes more to be one: "Lambert" alone may be a surveyor. A bare number is a
/// code only in a column of systems.
std::vector<Mention> mentions_in(std::string_view text, bool is_of_systems = false);

/// `text`, with the names of `target` for its mentions. Those of altitudes stay unless `with_heights`.
std::string restated(std::string_view text, const std::vector<Mention>& mentions, const route::Crs& target,
                     bool with_heights);

/// EPSG's number for a system, or nothing.
std::string srid_of(const route::Horizontal& system);

}  // namespace proj_ign::points
