#include "route/names.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/error.h"
#include "base/wording.h"

namespace proj_ign::route {
namespace {

constexpr std::size_t longest_name = 200;
constexpr std::size_t max_suggestions = 6;

std::vector<std::string> name_words(std::string_view name) {
  constexpr std::array<std::string_view, 4> numerals{"i", "ii", "iii", "iv"};
  auto words = plain_words(name);
  std::erase_if(words, [](const std::string& word) { return word == "zone" || word == "fuseau"; });
  for (std::string& word : words) {
    const auto* numeral = std::ranges::find(numerals, word);
    if (numeral != numerals.end()) word = cat(numeral - numerals.begin() + 1);
  }
  return words;
}

std::string name_key(std::string_view name) { return joined(name_words(name), ""); }

/// The fewest edits that turn `text` into some part of `within`.
std::size_t edits_to_part(std::string_view text, std::string_view within) {
  std::vector<std::size_t> row(within.size() + 1);
  for (const char letter : text) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == within[i - 1] ? 0 : 1);
      diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
    }
  }
  return std::ranges::min(row);
}

/// One for each code.
std::vector<Entry> distinct(std::vector<Entry> entries, bool is_vertical) {
  std::vector<std::string_view> seen;
  std::erase_if(entries, [&](const Entry& entry) {
    seen.push_back(entry.usual_code);
    return entry.is_vertical != is_vertical || std::ranges::count(seen, entry.usual_code) > 1;
  });
  return entries;
}

std::string listed(const std::vector<Entry>& entries) {
  std::string text;
  for (std::size_t i = 0; i < std::min(entries.size(), max_suggestions); ++i)
    text += cat("\n  ", entries[i].usual_code, "  ", spoken(entries[i].name));
  return text;
}

[[noreturn]] void refuse_unknown(const std::string& name, bool is_vertical) {
  const std::string key = name_key(name.substr(name.rfind(':') + 1, longest_name));
  const auto distance = [&](const Entry& entry) {
    return std::min({edits_to_part(key, name_key(entry.id)), edits_to_part(key, name_key(entry.name)),
                     edits_to_part(key, entry.usual_code)});
  };
  std::vector<Entry> entries = distinct(search(""), is_vertical);
  std::ranges::stable_sort(entries, {}, distance);
  const std::size_t limit = std::min(distance(entries.at(0)) + 1, key.size() / 2);
  std::erase_if(entries, [&](const Entry& entry) { return distance(entry) > limit; });
  throw UsageError{entries.empty()
                       ? tr("no system is called {name}.\n`proj-ign list` gives all the French ones.",
                            {{"name", excerpt(name)}})
                       : tr("no system is called {name}. Did you mean{systems}\n`proj-ign list` gives all "
                            "the French ones.",
                            {{"name", excerpt(name)}, {"systems", listed(entries)}})};
}

/// The one system whose name has the words of `name`; none if there is none.
std::optional<std::string> by_words(const std::string& name, bool is_vertical) {
  std::vector<Entry> matches = search(name);
  std::erase_if(matches, [](const Entry& entry) { return !entry.has_words; });
  matches = distinct(matches, is_vertical);
  if (matches.size() > 1) {
    std::vector<Crs> candidates;
    for (const Entry& entry : is_vertical ? std::vector<Entry>{} : matches)
      candidates.push_back({horizontal_of(*registry::system_of(entry.usual_code))});
    throw AmbiguousName{tr("{name} could be several systems, such as{systems}",
                           {{"name", excerpt(name)}, {"systems", listed(matches)}}),
                        candidates};
  }
  const bool is_enough = is_vertical || name_words(name).size() > 1;
  return !matches.empty() && is_enough ? std::optional{cat(matches[0].usual_code)} : std::nullopt;
}

/// The codes that `name` may stand for. A URN or an OGC address ends with the authority, a version and the
/// code.
std::vector<std::string> codes_in(const std::string& name) {
  const bool is_long = lower(name).starts_with("urn:") || lower(name).starts_with("http");
  const auto parts = split(name, is_long ? ":/" : ":");
  const auto crs = std::ranges::find(parts, "crs", lower);
  if (parts.size() < 2 || (is_long && parts.end() - crs < 3)) {
    if (!std::ranges::all_of(name, is_digit)) return {"IGNF:" + name};
    return {"EPSG:" + name, "ESRI:" + name};
  }
  std::string authority = is_long ? crs[1] : parts[0];
  for (char& letter : authority) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  return {cat(trim(authority), ':', trim(parts.back()))};
}

std::optional<Vertical> own_vertical(const std::string& code) {
  for (const registry::AltitudeCode& each : registry::altitude_codes()) {
    if (lower(each.code) != lower(code)) continue;
    Vertical vertical = vertical_of(*each.altitude);
    vertical.code = each.code;
    return vertical;
  }
  return std::nullopt;
}

std::optional<Crs> own_crs(const std::string& code) {
  const auto systems = registry::systems();
  const auto system = std::ranges::find(systems, lower(code), [](auto& each) { return lower(each.code); });
  if (system == systems.end()) return std::nullopt;
  const auto* altitude = registry::find(registry::altitudes(), &registry::Altitude::id, system->altitude);
  if (altitude == nullptr) return Crs{horizontal_of(*system), std::nullopt, system->has_height};
  return Crs{horizontal_of(*registry::system_of(system->usual_code)), vertical_of(*altitude)};
}

/// The registry is asked in every way before PROJ is in any, since that takes far longer to start.
template <class Own, class Other>
auto named(const std::string& name, bool is_vertical, Elsewhere& elsewhere, Own own, Other other) {
  if (name.size() > longest_name || name.empty()) refuse_unknown(name, is_vertical);
  const auto codes = codes_in(name);
  for (const std::string& code : codes) {
    if (auto found = own(code)) return *found;
  }
  const bool is_code = name.find(':') != std::string::npos || std::ranges::all_of(name, is_digit);
  std::exception_ptr doubt;
  try {
    if (auto found = own((is_code ? std::nullopt : by_words(name, is_vertical)).value_or(""))) return *found;
  } catch (const UsageError&) {
    doubt = std::current_exception();
  }
  for (const std::string& code : codes) {
    if (auto found = other(code)) return *found;
  }
  if (const auto code = elsewhere.code_like(codes[0], name)) {
    if (auto found = own(*code)) return *found;
    if (auto found = other(*code)) return *found;
  }
  if (doubt) std::rethrow_exception(doubt);
  refuse_unknown(name, is_vertical);
}

Crs horizontal_named(const std::string& name, Elsewhere& elsewhere) {
  for (const registry::Nickname& nickname : registry::nicknames()) {
    if (name_key(nickname.name) == name_key(name)) return {horizontal_of(*nickname.system)};
  }
  return named(name, false, elsewhere, own_crs, [&](const std::string& code) { return elsewhere.crs(code); });
}

/// `text` is what the user wrote after the horizontal system.
void add_heights(Crs& crs, const std::string& text, Elsewhere& elsewhere) {
  crs.ellipsoidal = text == "h";
  if (crs.ellipsoidal) return;
  if (crs.horizontal.geometry == Geometry::geocentric)
    throw UsageError{
        tr("{system} is geocentric, and takes no altitudes", {{"system", crs.horizontal.label()}})};
  crs.altitudes = named(text, true, elsewhere, own_vertical,
                        [&](const std::string& code) { return elsewhere.vertical(code); });
}

template <class Row>
std::vector<const Row*> rows_with(std::span<const Row> rows, const std::vector<std::string>& words) {
  static const auto names = [&] {
    std::vector<std::vector<std::string>> all;
    for (const Row& row : rows) all.push_back(name_words(row.name));
    return all;
  }();
  const auto wanted = name_words(joined(words, " "));
  std::vector<const Row*> found;
  for (std::size_t i = 0; i < rows.size() && !wanted.empty(); ++i) {
    // CSG67 is CSG 1967.
    const auto is_in_name = [&](const std::string& word) {
      return std::ranges::any_of(names[i],
                                 [&](const std::string& own) { return own == word || own == "19" + word; });
    };
    if (std::ranges::all_of(wanted, is_in_name)) found.push_back(&rows[i]);
  }
  return found;
}

double middle_latitude(const Horizontal& system) {
  return (system.areas.at(0).south + system.areas.at(0).north) / 2;
}

/// A zone is named after its middle parallel.
std::string cc_code(double latitude) { return cat("EPSG:39", std::clamp(std::lround(latitude), 42L, 50L)); }

}  // namespace

std::vector<const registry::System*> systems_with(const std::vector<std::string>& words) {
  return rows_with(registry::systems(), words);
}

std::vector<const registry::Altitude*> altitudes_with(const std::vector<std::string>& words) {
  return rows_with(registry::altitudes(), words);
}

bool asks_for_cc_zone(const std::string& target) {
  return lower(target) == "cc" || lower(target).starts_with("cc+");
}

bool is_cc_zone(const Horizontal& system) {
  const registry::System* known = registry::system_of(system.code);
  return known != nullptr && known->usual_code == cc_code(middle_latitude(system));
}

Crs target_named(const std::string& text, Elsewhere& elsewhere, const Horizontal* source,
                 std::optional<double> latitude) {
  if (!asks_for_cc_zone(text)) return crs_named(text, elsewhere);
  if (source != nullptr && (is_cc_zone(*source) || !std::isfinite(latitude.value_or(NAN))))
    latitude = middle_latitude(*source);
  return crs_named(cc_code(latitude.value_or(0)) + text.substr(2), elsewhere, Definitions::refused);
}

std::vector<Entry> search(const std::string& words) {
  const auto wanted = name_words(words);
  std::vector<Entry> entries;
  const auto consider = [&](Entry entry) {
    const std::string keys = cat("ignf", name_key(entry.id), ' ', name_key(entry.usual_code),
                                 entry.is_vertical ? " altitudes" : " ", name_key(entry.name), ' ',
                                 name_key(entry.territory->name), ' ', lower(entry.territory->id), ' ',
                                 name_key(spoken(entry.name)), ' ', name_key(spoken(entry.territory->name)));
    auto next = wanted.begin();
    for (const std::string& word : name_words(entry.name))
      next += next != wanted.end() && *next == word ? 1 : 0;
    entry.has_words = !wanted.empty() && next == wanted.end();
    const auto is_in_keys = [&](const std::string& word) {
      return keys.find(name_key(word)) != std::string::npos;
    };
    if (entry.has_words || std::ranges::all_of(split(words, " "), is_in_keys)) entries.push_back(entry);
  };
  for (const registry::Territory& territory : registry::territories()) {
    for (const registry::Listing& each : registry::listings()) {
      if (each.territory == &territory)
        consider({each.id, each.system->usual_code, each.system->name, &territory, false});
    }
    for (const registry::Altitude& each : registry::altitudes()) {
      if (each.territory == &territory && each.id_is_igns)
        consider({each.id, each.usual_code, each.name, &territory, true});
    }
  }
  return entries;
}

Crs crs_named(const std::string& text, Elsewhere& elsewhere, Definitions definitions) {
  const auto defined_by = [&](const std::string& name) {
    return definitions == Definitions::read ? elsewhere.defined_by(name) : std::nullopt;
  };
  if (auto crs = defined_by(text)) return *crs;
  // Circé and IGNF put a full stop before the altitudes.
  const bool is_long = lower(text).starts_with("urn:") || lower(text).starts_with("http");
  const std::size_t cut = text.rfind(is_long || text.find('+') != std::string::npos ? '+' : '.');
  const std::string name{trim(text.substr(0, cut))};
  const std::string heights{cut == npos ? "" : trim(text.substr(cut + 1))};
  auto crs = defined_by(name);
  try {
    if (!crs) crs = horizontal_named(name, elsewhere);
  } catch (AmbiguousName& doubt) {
    if (cut == npos) throw;
    std::erase_if(doubt.candidates,
                  [](const Crs& each) { return each.horizontal.geometry == Geometry::geocentric; });
    for (Crs& each : doubt.candidates) add_heights(each, heights, elsewhere);
    throw;
  }
  if (cut == npos) return *crs;
  if (crs->altitudes) throw UsageError{tr("{name} has two kinds of height", {{"name", excerpt(text)}})};
  add_heights(*crs, heights, elsewhere);
  return *crs;
}

}  // namespace proj_ign::route
