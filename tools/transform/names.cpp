#include "transform/names.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <iostream>
#include <utility>

#include "base/error.h"
#include "base/files.h"
#include "base/locations.h"
#include "cli/child.h"
#include "points/system_names.h"
#include "systems/proj.h"

namespace proj_ign {
namespace {

constexpr std::size_t longest_name = 200;
constexpr std::size_t max_suggestions = 6;

/// Names that are not made of the words of the registry's. A bare WGS84 or RGF93 is a geocentric system at
/// IGN, and a geographic one for everybody else.
constexpr std::array<std::pair<std::string_view, const char*>, 13> nicknames{{
    {"l93", "EPSG:2154"},
    {"lamb93", "EPSG:2154"},
    {"l2e", "EPSG:27572"},
    {"lamb2e", "EPSG:27572"},
    {"lambert2e", "EPSG:27572"},
    {"lambertiietendu", "EPSG:27572"},
    {"wgs84", "EPSG:4326"},
    {"gps", "EPSG:4326"},
    {"rgf93", "EPSG:4171"},
    {"ed50", "EPSG:4230"},
    {"ntfparis", "EPSG:4807"},
    {"webmercator", "EPSG:3857"},
    {"pseudomercator", "EPSG:3857"},
}};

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
  return *std::min_element(row.begin(), row.end());
}

/// Rows of id, name and code.
using Entries = std::vector<SqlRow>;

std::string listed(const Entries& entries) {
  std::string text;
  for (std::size_t i = 0; i < std::min(entries.size(), max_suggestions); ++i)
    text += cat("\n  ", entries[i][2], "  ", entries[i][1]);
  return text;
}

[[noreturn]] void refuse_unknown(const std::string& name, Entries entries) {
  const std::string key = name_key(name.substr(name.find(':') + 1));
  const auto distance = [&](const SqlRow& entry) {
    return std::min({edits_to_part(key, name_key(entry[0])), edits_to_part(key, name_key(entry[1])),
                     edits_to_part(key, entry[2])});
  };
  std::stable_sort(entries.begin(), entries.end(),
                   [&](auto& a, auto& b) { return distance(a) < distance(b); });
  const std::size_t limit = std::min(distance(entries.at(0)) + 1, key.size() / 2);
  std::erase_if(entries, [&](const SqlRow& entry) { return distance(entry) > limit; });
  throw UsageError{cat("no system is called ", excerpt(name), entries.empty() ? "." : ". Did you mean",
                       listed(entries), "\n`proj-ign list` gives all the French ones.")};
}

/// The one entry whose name has all the words of `name`, in their order.
std::string by_words(const std::string& name, const Entries& entries) {
  const auto words = name_words(name);
  Entries matches;
  std::copy_if(entries.begin(), entries.end(), std::back_inserter(matches), [&](const SqlRow& entry) {
    const auto own = name_words(entry[1]);
    auto next = words.begin();
    for (const std::string& word : own) next += next != words.end() && *next == word ? 1 : 0;
    return next == words.end();
  });
  if (matches.size() == 1 && words.size() > 1) return matches[0][2];
  if (matches.size() > 1 && !words.empty())
    throw UsageError{cat(excerpt(name), " could be several systems, such as", listed(matches))};
  refuse_unknown(name, entries);
}

/// `table` is the registry's list of systems, or of altitudes.
std::string code_named(const std::string& name, std::string_view table) {
  const std::size_t colon = name.find(':');
  std::string authority = colon != std::string::npos                        ? name.substr(0, colon)
                          : std::all_of(name.begin(), name.end(), is_digit) ? "EPSG"
                                                                            : "IGNF";
  for (char& letter : authority) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  const std::string code{trim(name.substr(name.rfind(':') + 1))};
  if (colon == std::string::npos && table == "ign_system") {
    const std::string key = name_key(name);
    for (const auto& [nickname, meaning] : nicknames) {
      if (key == nickname) return meaning;
    }
  }
  if (crs_of(cat(authority, ':', code))) return cat(authority, ':', code);
  const auto spelt = query(
      "SELECT DISTINCT auth_name || ':' || code FROM crs_view WHERE (auth_name = ?1 AND lower(code) = "
      "lower(?2)) "
      "OR (auth_name = 'EPSG' AND NOT deprecated AND lower(name) = lower(?3))",
      {authority, code, name});
  if (spelt.size() == 1) return spelt[0][0];
  const Entries entries =
      query(cat("SELECT id, name, coalesce('EPSG:' || epsg, 'IGNF:' || id) AS code, min(rowid) FROM ", table,
                " GROUP BY code ORDER BY min(territory) <> 'FR', min(rowid)"));
  if (colon != std::string::npos) refuse_unknown(name, entries);
  return by_words(name, entries);
}

/// Runs `proj-ign identify`, a program of its own so that GDAL is loaded only for this. Its reasons go to
/// standard error.
std::string identified(const std::string& source) {
  const ChildResult answer = run_child({libexec_folder() / "identify", "--", source});
  std::cerr << answer.errors;
  if (!answer.succeeded || std::count(answer.output.begin(), answer.output.end(), '\n') != 1) {
    throw DataError{cat(excerpt(source), " does not define one French system: give a code instead")};
  }
  return std::string{trim(answer.output)};
}

Crs crs_of_code(const std::string& code) {
  const ProjObject whole = crs_of(code);
  if (whole && proj_get_type(whole.get()) == PJ_TYPE_COMPOUND_CRS) {
    const auto part = [&](int index) {
      return code_of(ProjObject{proj_crs_get_sub_crs(proj_context(), whole.get(), index)}.get());
    };
    return {load_system(part(0)), load_altitudes(part(1))};
  }
  Crs crs{load_system(code)};
  crs.ellipsoidal = crs.system.three_dimensional;
  return crs;
}

Crs horizontal_named(const std::string& text) {
  std::error_code ignored;
  const bool file = text.find_first_of("./") != std::string::npos && std::filesystem::exists(text, ignored);
  if (file || text.starts_with('+') || text.find('[') != std::string::npos)
    return crs_named(identified(text));
  if (lower(text).ends_with(".prj")) throw DataError{text, "no such file"};
  if (text.size() > longest_name) throw UsageError{cat("no system is called ", excerpt(text))};
  return crs_of_code(code_named(text, "ign_system"));
}

}  // namespace

std::string Crs::label() const {
  return cat(system.label(), altitudes ? cat(" + ", altitudes->name, " (", altitudes->code, ')') : "");
}

Crs crs_named(const std::string& text) {
  // Circé and IGNF put a full stop before the altitudes.
  const std::size_t plus = text.rfind('+');
  const std::size_t split = plus != std::string::npos       ? plus
                            : lower(text).ends_with(".prj") ? plus
                                                            : text.rfind('.');
  std::error_code ignored;
  if (split == std::string::npos || text.starts_with('+') || text.size() > longest_name ||
      text.ends_with(']') || std::filesystem::exists(text, ignored)) {
    return horizontal_named(std::string{trim(text)});
  }
  Crs crs = horizontal_named(std::string{trim(text.substr(0, split))});
  const std::string vertical{trim(text.substr(split + 1))};
  if (crs.altitudes) throw UsageError{cat(excerpt(text), " has two kinds of height")};
  crs.ellipsoidal = vertical == "h";
  if (crs.ellipsoidal) return crs;
  if (crs.system.geometry == Geometry::geocentric)
    throw UsageError{cat(crs.system.label(), " is geocentric, and takes no altitudes")};
  crs.altitudes = load_altitudes(code_named(vertical, "ign_altitude"));
  return crs;
}

}  // namespace proj_ign
