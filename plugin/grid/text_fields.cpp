#include "grid/text_fields.h"

#include <algorithm>
#include <array>

#include "base/encoding.h"
#include "base/text.h"

namespace proj_ign {
namespace {

/// Replaces each `from` by one byte, in place and in one pass.
void replace_all(std::string& text, std::string_view from, char to) {
  std::size_t kept = text.find(from);
  if (kept == std::string::npos) return;
  for (std::size_t at = kept; at < text.size();) {
    text[kept++] = to;
    at += from.size();
    const std::size_t next = std::min(text.find(from, at), text.size());
    std::char_traits<char>::move(&text[kept], &text[at], next - at);
    kept += next - at;
    at = next;
  }
  text.resize(kept);
}

/// The last line that has digits, comments aside: a line of nodes, where no title can mislead.
std::string_view last_figures(std::string_view text) {
  for (;;) {
    const std::size_t start = text.rfind('\n') + 1;
    const std::string_view line = text.substr(start, text.substr(start).find('#'));
    const std::size_t first = line.find_first_not_of(" \t\";,+-.");
    const bool figures = first != std::string_view::npos && line[first] >= '0' && line[first] <= '9';
    if (figures || start == 0) return line;
    text = text.substr(0, start - 1);
  }
}

}  // namespace

std::string plain_text(std::string bytes) {
  if (const auto encoding = marked_encoding(bytes)) {
    bytes.erase(0, byte_order_mark_of(*encoding).size());
    if (std::string_view text = bytes; is_utf16(*encoding)) bytes = recode(text, *encoding, Encoding::utf8);
  }
  // A blank stands for what followed the last field, which shows that the field is whole.
  const std::size_t end = bytes.find_last_not_of(std::string_view{"\x1A\r\n \0", 5}) + 1;
  bytes.resize(end == 0 ? 0 : std::min(end + 1, bytes.size()));
  if (end < bytes.size()) bytes.back() = ' ';
  // Before a line feed, a carriage return is just a blank.
  if (bytes.find('\n') == std::string::npos) std::ranges::replace(bytes, '\r', '\n');
  replace_all(bytes, "\xC2\xA0", ' ');
  replace_all(bytes, "\xE2\x80\xAF", ' ');
  replace_all(bytes, "\xE2\x88\x92", '-');
  // Latin-1's no-break space, unless it is the tail of a UTF-8 character.
  for (std::size_t at = 0; (at = bytes.find('\xA0', at)) != std::string::npos; ++at) {
    if (at == 0 || static_cast<unsigned char>(bytes[at - 1]) < 0x80) bytes[at] = ' ';
  }
  return bytes;
}

std::optional<double> field_number(std::string_view field) {
  if (const auto number = parse_number(field)) return number;
  std::array<char, 64> copy{};
  if (field.size() > copy.size()) return std::nullopt;
  std::ranges::replace_copy(field, copy.begin(), ',', '.');
  return parse_number({copy.data(), field.size()});
}

Fields::Fields(std::string_view text) : text_{text} {
  const std::string_view line = last_figures(text);
  const auto has = [line](std::string_view part) { return line.find(part) != std::string_view::npos; };
  // 1.5,2.5 or 1,2,3 or "1,5","2,5", but not 1,5 2,5.
  const auto commas = std::ranges::count(line, ',');
  commas_separate_ = (commas > 0 && has(".")) || has("\",") || has(",\"") ||
                     (commas > 1 && trim(line).find_first_of(" \t;\"") == std::string::npos);
}

bool Fields::separates(char letter) const {
  if (letter > ',') return letter == ';';
  return letter == ' ' || letter == '\t' || letter == '\r' || letter == '"' || letter == '\f' ||
         (letter == ',' && commas_separate_ && !quoted_);
}

std::string_view Fields::next_on_line() {
  for (; at_ < text_.size() && separates(text_[at_]); ++at_) quoted_ = quoted_ != (text_[at_] == '"');
  if (at_ < text_.size() && text_[at_] == '#') take_line();
  const std::size_t start = at_;
  while (at_ < text_.size() && text_[at_] != '\n' && !separates(text_[at_])) ++at_;
  return text_.substr(start, at_ - start);
}

std::string_view Fields::next() {
  for (;; ++at_, ++line_, quoted_ = false) {
    const std::string_view field = next_on_line();
    if (!field.empty() || at_ == text_.size()) return field;
  }
}

void Fields::skip_empty_lines() {
  const std::size_t length = next().size();
  at_ -= length;
}

std::string_view Fields::take_line() {
  const std::size_t start = at_;
  at_ = std::min(text_.find('\n', at_), text_.size());
  return text_.substr(start, at_ - start);
}

std::string_view Fields::rest_of_line() {
  std::string_view rest = take_line();
  quoted_ = false;
  while (!rest.empty() && separates(rest.front())) rest.remove_prefix(1);
  while (!rest.empty() && separates(rest.back())) rest.remove_suffix(1);
  return rest;
}

std::string field_found(std::string_view field) { return field.empty() ? tr("nothing") : excerpt(field); }

}  // namespace proj_ign
