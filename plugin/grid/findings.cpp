#include "grid/findings.h"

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

std::string Finding::message(const std::string& file, std::string_view label) const {
  std::string text = place.line != 0 ? cat(file, ':', place.line, ": ") : cat(file, ": ");
  if (!place.words.empty()) text += cat(place.words, ": ");
  if (!label.empty()) text += cat(label, ": ");
  return cat(text, rule, ": found ", found, ", expected ", expected);
}

void Findings::warning(Place place, std::string rule, std::string found, std::string expected) {
  add({Severity::warning, std::move(place), std::move(rule), std::move(found), std::move(expected)}, false);
}

void Findings::error(Place place, std::string rule, std::string found, std::string expected) {
  add({Severity::error, std::move(place), std::move(rule), std::move(found), std::move(expected)},
      mode_ == Mode::stop_at_first_error);
}

void Findings::fatal(Place place, std::string rule, std::string found, std::string expected) {
  add({Severity::error, std::move(place), std::move(rule), std::move(found), std::move(expected)}, true);
  __builtin_unreachable();
}

void Findings::add(const Finding& finding, bool stop) {
  ++(finding.severity == Severity::error ? errors_ : warnings_);
  if (listed_.size() < max_listed || stop) listed_.push_back(finding);
  if (stop) throw GridError{finding.message(file_)};
}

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
  return cat('\'', printable(text.substr(0, longest)), text.size() > longest ? "...'" : "'");
}

std::string place_name(double longitude, double latitude) {
  return cat(rounded(std::abs(longitude), 6), longitude < 0 ? " W " : " E ", rounded(std::abs(latitude), 6),
             latitude < 0 ? " S" : " N");
}

std::string rounded(double value, int decimals) {
  return shortest(parse_number(fixed(value, decimals)).value_or(value) + 0.0);
}

}  // namespace proj_ign
