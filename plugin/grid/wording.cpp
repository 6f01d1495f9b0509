#include "grid/wording.h"

#include <cmath>

#include "base/text.h"

namespace proj_ign {
namespace {

struct Character {
  char32_t code;
  std::size_t length;
};

/// The UTF-8 character that starts `text`, or else its first byte taken as Latin-1.
Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const Character latin1{lead, 1};
  if (lead < 0xC2 || lead > 0xF4) return latin1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (text.size() < length) return latin1;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return latin1;
    code = code << 6U | static_cast<char32_t>(byte & 0x3F);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool barred_from_xml = (code >= 0xD800 && code <= 0xDFFF) || (code & 0xFFFEU) == 0xFFFE;
  return overlong || barred_from_xml || code > 0x10FFFF ? latin1 : Character{code, length};
}

}  // namespace

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const auto [code, length] = first_character(text);
    if (code <= ' ' || (code >= 0x7F && code <= 0xA0)) {
      if (!out.empty() && out.back() != ' ') out += ' ';
    } else if (length == 1 && code > 0x7F) {
      out += static_cast<char>(0xC0U | code >> 6U);
      out += static_cast<char>(0x80U | (code & 0x3FU));
    } else {
      out += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  if (out.ends_with(' ')) out.pop_back();
  return out;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string shown;
  while (!text.empty() && shown.size() < longest) {
    const auto [code, length] = first_character(text);
    // A control character may be the very fault, so it must show.
    constexpr std::string_view digits = "0123456789ABCDEF";
    shown += code < ' ' ? cat("\\x", digits[code >> 4U], digits[code & 15U]) : cat(text.substr(0, length));
    text.remove_prefix(length);
  }
  return cat('\'', printable(shown), text.empty() ? "'" : "...'");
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

}  // namespace proj_ign
