#include "points/headings.h"

#include <algorithm>
#include <array>

#include "base/text.h"
#include "points/text_input.h"

namespace proj_ign {
namespace {

constexpr std::size_t longest_heading = 200;

/// `list` is words between spaces.
bool among(std::string_view word, std::string_view list) {
  return !word.empty() && cat(' ', list, ' ').find(cat(' ', word, ' ')) != std::string_view::npos;
}

struct RoleWords {
  Role role;
  Family family;
  std::string_view words;
};

/// The first match wins: "Longitude E" and "X (Est)" each have two such words.
constexpr std::array<RoleWords, 8> role_words{{
    {Role::x, Family::angles, "lon long lng longitude lambda"},
    {Role::y, Family::angles, "lat latitude phi"},
    {Role::x, Family::letters, "x abscisse"},
    {Role::y, Family::letters, "y ordonnee"},
    {Role::height, Family::letters, "z h he alt alti altitude hauteur height elev elevation cote"},
    {Role::x, Family::compass, "e est east easting"},
    {Role::y, Family::compass, "n nord north northing"},
    {Role::epoch, Family::letters, "epoch epoque t"},
}};

/// Words that are run together with X, Y or Z: LAMBX, xcoord, YL93.
constexpr std::string_view stems =
    "l lamb lambert coord coords coordonnee cc wgs rgf ntf utm pos point pt geo gps ngf";

/// Columns about a coordinate, which hold none.
constexpr std::string_view about = "sigma sig std sd err erreur error precision prec ecart delta rms emq";

std::optional<Unit> unit_of_word(std::string_view word) {
  if (among(word, "m metre metres meter meters")) return Unit::m;
  if (among(word, "km hm cm mm")) return unit_named(word);
  if (among(word, "deg degre degres degree degrees dd dg")) return Unit::deg;
  if (among(word, "gr grad grads grade grades gon gons")) return Unit::grad;
  if (among(word, "rad radian radians")) return Unit::rad;
  if (word == "dms") return Unit::dms;
  return std::nullopt;
}

void split_stems(std::vector<std::string>& words) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string word = words[i];
    const std::string head = word.substr(0, word.size() - 1);
    if (word.find_first_of("xyz") == 0 && among(word.substr(1), stems)) {
      words[i] = word.substr(1);
      words.push_back(word.substr(0, 1));
    } else if (among(word.substr(head.size()), "x y z") && among(head, stems)) {
      words[i] = head;
      words.push_back(word.substr(head.size()));
    }
  }
}

bool is_letter(char letter) { return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z'); }

}  // namespace

std::vector<std::string> words_of(std::string_view text) {
  // U+00C0 to U+00DF; the small letters follow in the same order.
  constexpr std::string_view unaccented = "aaaaaaaceeeeiiiidnooooo ouuuuy y";
  const std::string letters = lower(as_utf8(text));
  std::vector<std::string> words;
  char previous = ' ';
  for (std::size_t i = 0; i < letters.size(); ++i) {
    char letter = letters[i];
    if (letter == '\xCC' && i + 1 < letters.size()) {  // a combining accent
      ++i;
      continue;
    }
    if (letter == '\xC3' && i + 1 < letters.size()) letter = unaccented[letters[++i] & 0x1F];
    if (!is_digit(letter) && !is_letter(letter)) letter = ' ';
    if (letter != ' ' && (previous == ' ' || is_digit(letter) != is_digit(previous))) words.emplace_back();
    if (letter != ' ') words.back() += letter;
    previous = letter;
  }
  return words;
}

std::string key_of(std::string_view text) {
  std::string key;
  for (const std::string& word : words_of(text)) key += word;
  return key;
}

std::string_view unit_text(std::string_view cell) {
  const auto last = cell.find_last_not_of(" )]");
  if (last == std::string_view::npos) return {};
  cell = cell.substr(0, last + 1);
  const std::string_view text = cell.substr(cell.find_last_of(" ([_") + 1);
  return unit_in(text) ? text : std::string_view{};
}

std::optional<Unit> unit_in(std::string_view cell) {
  if (cell.size() > longest_heading) return std::nullopt;
  const auto words = words_of(cell);
  if (words.empty() && cell.find('\xB0') != std::string_view::npos) return Unit::deg;
  return words.size() == 1 ? unit_of_word(words[0]) : std::nullopt;
}

Heading read_heading(std::string_view cell) {
  Heading heading;
  if (cell.size() > longest_heading) return heading;
  auto words = words_of(cell);
  heading.unit = unit_in(unit_text(cell));
  if (heading.unit && !words.empty() && unit_of_word(words.back())) words.pop_back();
  split_stems(words);
  const auto has = [&](std::string_view list) {
    return std::any_of(words.begin(), words.end(),
                       [&](const std::string& word) { return among(word, list); });
  };
  const bool numero = lower(cell.substr(0, 1)) == "n" && cell.find_first_of("\xB0\xBA") <= 2;
  if (numero || has(about)) return heading;

  const auto* match =
      std::find_if(role_words.begin(), role_words.end(), [&](auto& row) { return has(row.words); });
  if (match == role_words.end()) return heading;
  heading.role = match->role;
  heading.family = match->family;
  if (has("alt alti altitude ngf ign cote ortho")) heading.height = HeightKind::altitude;
  if (has("he ell ellips ellipsoid ellipsoide ellipsoidal ellipsoidale"))
    heading.height = HeightKind::ellipsoidal;
  for (const std::string& word : words) {
    const auto names_a_role = [&](const RoleWords& row) { return among(word, row.words); };
    if (std::none_of(role_words.begin(), role_words.end(), names_a_role)) heading.qualifier += word + ' ';
  }
  return heading;
}

}  // namespace proj_ign
