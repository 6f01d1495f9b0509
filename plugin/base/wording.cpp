#include "base/wording.h"

#include <algorithm>
#include <cmath>

#include "base/encoding.h"
#include "base/text.h"

namespace proj_ign {
namespace {

bool starts_character(char byte) { return (byte & 0xC0) != 0x80; }

/// The length of the control character, blank or non-character that starts `text`, or 0.
std::size_t blank_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) <= ' ' || byte(0) == 0x7F) return 1;
  if (byte(0) == 0xC2 && byte(1) <= 0xA0) return 2;
  return text.starts_with("\xEF\xBF\xBE") || text.starts_with("\xEF\xBF\xBF") ? 3 : 0;
}

}  // namespace

std::string printable(std::string_view text) {
  const std::string valid = as_utf8(text);
  std::string out;
  for (std::string_view rest = valid; !rest.empty();) {
    const std::size_t blank = blank_length(rest);
    if (blank == 0) out += rest[0];
    if (blank > 0 && !out.empty() && out.back() != ' ') out += ' ';
    rest.remove_prefix(std::max<std::size_t>(blank, 1));
  }
  if (out.ends_with(' ')) out.pop_back();
  return out;
}

std::string_view first_characters(std::string_view text, std::size_t count) {
  const auto end =
      std::ranges::find_if(text, [&](char byte) { return starts_character(byte) && count-- == 0; });
  return {text.begin(), end};
}

std::size_t character_count(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

std::string excerpt(std::string_view text) {
  const std::string_view start = first_characters(text.substr(0, 200), 40);
  std::string shown;
  for (const char byte : start) {
    // A control character may be the very fault, so it must show.
    shown += static_cast<unsigned char>(byte) < ' ' ? "\\x" + hexadecimal({&byte, 1}) : std::string{byte};
  }
  return cat('\'', printable(shown), start.size() == text.size() ? "'" : "...'");
}

std::string place_name(double longitude, double latitude) {
  return cat(rounded(std::abs(longitude), 6), longitude < 0 ? " W " : " E ", rounded(std::abs(latitude), 6),
             latitude < 0 ? " S" : " N");
}

std::string rounded(double value, int decimals) {
  if (!(std::abs(value) < 1e15)) return shortest(value);
  std::string text = fixed(value, decimals);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text == "-0" ? "0" : text;
}

std::vector<std::string> plain_words(std::string_view text) {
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
    if (!is_digit(letter) && (letter < 'a' || letter > 'z')) letter = ' ';
    if (letter != ' ' && (previous == ' ' || is_digit(letter) != is_digit(previous))) words.emplace_back();
    if (letter != ' ') words.back() += letter;
    previous = letter;
  }
  return words;
}

std::string key_of(std::string_view text) { return joined(plain_words(text), ""); }

}  // namespace proj_ign
