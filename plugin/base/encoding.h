// Bytes into text, by iconv.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace proj_ign {

enum class Encoding : std::uint8_t { utf8, windows1252, utf16le, utf16be };

constexpr bool is_utf16(Encoding encoding) { return encoding >= Encoding::utf16le; }

std::string_view name_of(Encoding encoding);
std::optional<Encoding> encoding_named(std::string_view name);
std::string_view byte_order_mark_of(Encoding encoding);

/// The encoding whose byte-order mark starts `bytes`.
std::optional<Encoding> marked_encoding(std::string_view bytes);

/// Converts as much of `text` as is valid, and leaves the rest in `text`.
std::string recode(std::string_view& text, Encoding from, Encoding to);

/// From the code page in which a French Windows writes the names in a zip, to UTF-8.
std::string from_dos(std::string_view text);

/// Of text without a byte-order mark: UTF-8, or else what French Excel writes.
Encoding unmarked_encoding(std::string_view text);

/// Such text as valid UTF-8.
std::string as_utf8(std::string_view text);

}  // namespace proj_ign
