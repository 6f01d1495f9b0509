#include "base/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <array>

#include "base/error.h"

namespace proj_ign {
namespace {

using namespace std::string_view_literals;

/// Also iconv's names.
constexpr std::array encoding_names{"UTF-8"sv, "Windows-1252"sv, "UTF-16LE"sv, "UTF-16BE"sv};
constexpr std::array byte_order_marks{"\xEF\xBB\xBF"sv, ""sv, "\xFF\xFE"sv, "\xFE\xFF"sv};

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char byte) { return (byte & 0x80) == 0; });
}

}  // namespace

std::string_view name_of(Encoding encoding) { return encoding_names[static_cast<std::size_t>(encoding)]; }

std::string_view byte_order_mark_of(Encoding encoding) {
  return byte_order_marks[static_cast<std::size_t>(encoding)];
}

std::optional<Encoding> encoding_named(std::string_view name) {
  for (std::size_t i = 0; i < encoding_names.size(); ++i) {
    if (lower(encoding_names[i]) == lower(name)) return static_cast<Encoding>(i);
  }
  return std::nullopt;
}

std::optional<Encoding> marked_encoding(std::string_view bytes) {
  for (const Encoding encoding : {Encoding::utf8, Encoding::utf16le, Encoding::utf16be}) {
    if (bytes.starts_with(byte_order_mark_of(encoding))) return encoding;
  }
  return std::nullopt;
}

namespace {

std::string convert(std::string_view& text, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw DataError{tr("this system's iconv cannot convert {from} to {to}", {{"from", from}, {"to", to}})};
  std::size_t left = text.size();
  std::size_t room = 3 * left;
  std::string out(room, '\0');
  char* source = const_cast<char*>(text.data());
  char* target = out.data();
  iconv(converter, &source, &left, &target, &room);
  iconv_close(converter);
  out.resize(out.size() - room);
  text.remove_prefix(text.size() - left);
  return out;
}

}  // namespace

std::string recode(std::string_view& text, Encoding from, Encoding to) {
  return convert(text, name_of(from).data(), name_of(to).data());
}

std::string from_dos(std::string_view text) { return convert(text, "CP850", "UTF-8"); }

Encoding unmarked_encoding(std::string_view text) {
  if (is_ascii(text)) return Encoding::utf8;
  recode(text, Encoding::utf8, Encoding::utf16le);
  return text.empty() ? Encoding::utf8 : Encoding::windows1252;
}

std::string as_utf8(std::string_view text) {
  if (unmarked_encoding(text) == Encoding::utf8) return std::string{text};
  std::string out = recode(text, Encoding::windows1252, Encoding::utf8);
  while (!text.empty()) {  // Windows-1252 leaves five bytes undefined
    text.remove_prefix(1);
    out += '?' + recode(text, Encoding::windows1252, Encoding::utf8);
  }
  return out;
}

}  // namespace proj_ign
