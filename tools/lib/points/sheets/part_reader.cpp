#include "points/sheets/part_reader.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>

#include "base/encoding.h"
#include "base/wording.h"
#include "files/remark.h"
#include "points/text/records.h"

namespace proj_ign::points {
namespace {

constexpr auto ends_name = [] {
  std::array<bool, 256> table{};
  for (const char letter : std::string_view{"\0 \t\r\n/>=<:\"'", 12})
    table.at(static_cast<unsigned char>(letter)) = true;
  return table;
}();

/// Moves `at` past a name, and returns it without its prefix.
std::string_view take_name(char*& at) {
  for (char* start = at;; start = ++at) {
    while (!ends_name[static_cast<unsigned char>(*at)]) ++at;
    if (*at != ':') return {start, at};
  }
}

char* after_blanks(char* at) {
  while (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t') ++at;
  return at;
}

/// Of what lies between "&" and ";". Empty if it is none of XML's own.
std::string letter_of(std::string_view entity) {
  for (const auto& [name, letter] :
       {std::pair{"amp", "&"}, {"lt", "<"}, {"gt", ">"}, {"quot", "\""}, {"apos", "'"}}) {
    if (entity == name) return letter;
  }
  const bool is_hexadecimal = entity.starts_with("#x");
  std::uint32_t code = 0;
  const char* const end = entity.data() + entity.size();
  if (!entity.starts_with('#') ||
      std::from_chars(entity.data() + (is_hexadecimal ? 2 : 1), end, code, is_hexadecimal ? 16 : 10).ptr !=
          end ||
      code == 0 || code > 0x10FFFF)
    return {};
  const std::uint32_t high = code - 0x10000;
  std::string units;
  for (const std::uint32_t unit :
       code < 0x10000 ? std::vector{code} : std::vector{0xD800 + (high >> 10U), 0xDC00 + (high & 0x3FFU)})
    units += {static_cast<char>(unit), static_cast<char>(unit >> 8U)};
  std::string_view rest = units;
  return code < 0x80 ? units.substr(0, 1) : recode(rest, Encoding::utf16le, Encoding::utf8);
}

}  // namespace

void PartReader::refuse() const {
  refuse_damaged(tr("its part {name} is not XML in UTF-8, at byte {byte}",
                    {{"name", excerpt(name_)}, {"byte", buffer_offset_ + taken_}}));
}

/// In place, since a letter is shorter than its entity.
std::string_view PartReader::decoded(std::string_view text) {
  char* const start = buffer_.data() + (text.data() - buffer_.data());
  char* end = start;
  for (std::size_t sign = 0; (sign = text.find('&')) != npos;) {
    const std::size_t length = text.substr(sign, 12).find(';');
    const std::string letter = length != npos ? letter_of(text.substr(sign + 1, length - 1)) : "";
    if (letter.empty()) refuse();
    std::memmove(end, text.data(), sign);
    end = std::copy(letter.begin(), letter.end(), end + sign);
    text.remove_prefix(sign + length + 1);
  }
  std::memmove(end, text.data(), text.size());
  return {start, end + text.size()};
}

char* PartReader::read_start(char* at) {
  char* const name = ++at;
  event_.name = take_name(at);
  event_.prefix = {name, event_.name.data()};
  const auto length = static_cast<std::size_t>(at - name);
  event_.attributes.clear();
  bool has_entities = false;
  while (*(at = after_blanks(at)) != '>' && *at != '/') {
    const std::string_view key = take_name(at);
    if (*(at = after_blanks(at)) != '=') return nullptr;
    const char quote = *(at = after_blanks(at + 1));
    if (quote != '"' && quote != '\'') return nullptr;
    char* const value = ++at;
    for (; *at != quote; ++at) {
      if (*at == 0) return nullptr;
      has_entities = has_entities || *at == '&';
    }
    constexpr std::size_t max_attributes = 1000;
    if (event_.attributes.size() == max_attributes) refuse();
    event_.attributes.emplace_back(key, std::string_view{value, at++});
  }
  const bool is_empty = *at == '/';
  if (*(at += is_empty ? 1 : 0) != '>' || length == 0) return nullptr;
  if (open_.size() == max_depth) refuse_depth();
  if (open_.empty() && std::exchange(has_root_, true)) refuse();
  for (std::size_t i = 0; has_entities && i < event_.attributes.size(); ++i)
    event_.attributes[i].second = decoded(event_.attributes[i].second);
  open_.push_back(length);
  is_in_empty_element_ = is_empty;
  event_.kind = PartEvent::Kind::start;
  return at + 1;
}

char* PartReader::read_end(char* at) {
  char* const name = at += 2;
  take_name(at);
  if (open_.empty() || open_.back() != static_cast<std::size_t>(at - name) || *(at = after_blanks(at)) != '>')
    return nullptr;
  open_.pop_back();
  event_.kind = PartEvent::Kind::end;
  return at + 1;
}

char* PartReader::read_text(char* at) {
  char* const start = at;
  char* entity = nullptr;
  for (; *at != '<' && *at != 0; ++at) entity = *at == '&' ? at : entity;
  // The buffer may end within an entity.
  if (*at == 0 && entity != nullptr && std::strchr(entity, ';') == nullptr) at = entity;
  if (at == start) return nullptr;
  event_.kind = PartEvent::Kind::text;
  event_.text = entity != nullptr ? decoded({start, at}) : std::string_view{start, at};
  return at;
}

/// A comment and a declaration are empty texts.
char* PartReader::read_other(char* at) {
  const std::string_view rest{at, buffer_.data() + buffer_.size()};
  if (rest.starts_with("<!DOCTYPE") && (rest.find('[') < rest.find('>')))
    throw DatasetError{"limit", tr("it declares XML entities, and the limit is none")};
  constexpr std::string_view data = "<![CDATA[";
  const std::string_view closing = rest.starts_with(data) ? "]]>" : rest.starts_with("<!--") ? "-->" : ">";
  const std::size_t end = rest.find(closing, 2);
  if (end == npos) return nullptr;
  event_.kind = PartEvent::Kind::text;
  event_.text = rest.starts_with(data) ? rest.substr(data.size(), end - data.size()) : "";
  return at + end + closing.size();
}

bool PartReader::refill() {
  constexpr std::size_t block_size = std::size_t{1} << 17U;
  if (has_ended_) return false;
  buffer_.erase(0, taken_);
  buffer_offset_ += std::exchange(taken_, 0);
  const std::size_t kept = buffer_.size();
  // No tag is that long: what follows it is not XML.
  if (kept > max_token_bytes) buffer_.find('>') != npos ? refuse() : refuse_token();
  const std::size_t wanted = std::max(block_size, kept);
  buffer_.resize(kept + wanted);
  buffer_.resize(kept + reader_.read(buffer_.data() + kept, wanted));
  has_ended_ = buffer_.size() < kept + wanted;
  return true;
}

const PartEvent* PartReader::next() {
  if (std::exchange(is_in_empty_element_, false)) {
    open_.pop_back();
    event_.kind = PartEvent::Kind::end;
    event_.offset = event_.end;
    return &event_;
  }
  do {
    char* const at = buffer_.data() + taken_;
    const char* const end = at[0] != '<'                   ? read_text(at)
                            : at[1] == '/'                 ? read_end(at)
                            : at[1] == '!' || at[1] == '?' ? read_other(at)
                                                           : read_start(at);
    if (end == nullptr) continue;
    event_.offset = buffer_offset_ + std::exchange(taken_, static_cast<std::size_t>(end - buffer_.data()));
    event_.end = buffer_offset_ + taken_;
    return &event_;
  } while (refill());
  if (taken_ != buffer_.size() || !open_.empty() || !has_root_) refuse();
  return nullptr;
}

std::uint64_t PartReader::finish_element(std::string* text) {
  for (const std::size_t own = depth(); const PartEvent* event = next();) {
    if (depth() < own) return event->end;
    if (event->kind != PartEvent::Kind::text || text == nullptr) continue;
    if ((*text += event->text).size() > max_record_bytes)
      throw DatasetError{"limit", tr("one of its cells is longer than the limit of 1 MiB")};
  }
  return 0;
}

}  // namespace proj_ign::points
