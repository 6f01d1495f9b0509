#include "points/text/records.h"

#include <algorithm>
#include <cstring>

#include "points/text/numbers.h"

namespace proj_ign::points {
namespace {

constexpr bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
bool is_padding(char letter, Dialect dialect) {
  return letter == ' ' || (letter == '\t' && dialect.separator != '\t');
}

std::size_t skip_padding(std::string_view text, std::size_t at, Dialect dialect) {
  while (at < text.size() && is_padding(text[at], dialect)) ++at;
  return at;
}

/// The first quote after `opening` that is not doubled.
std::size_t closing_quote(std::string_view text, std::size_t opening) {
  std::size_t at = text.find('"', opening + 1);
  while (at != npos && at + 1 < text.size() && text[at + 1] == '"') at = text.find('"', at + 2);
  return at;
}

/// A quote that does not end a cell shows that the opening one was a mere character.
bool ends_cell(std::string_view text, std::size_t closing, Dialect dialect) {
  if (closing == npos) return false;
  const std::size_t next = skip_padding(text, closing + 1, dialect);
  if (next == text.size() || text[next] == '\n' || text[next] == '\r') return true;
  return dialect.delimited() ? text[next] == dialect.separator : next > closing + 1;
}

std::size_t word_end(std::string_view text, std::size_t at) {
  while (at < text.size() && !is_blank(text[at])) ++at;
  return at;
}

/// The word after the single space at `end`.
std::string_view word_after(std::string_view text, std::size_t end) {
  if (end >= text.size() || text[end] != ' ') return {};
  return text.substr(end + 1, word_end(text, end + 1) - end - 1);
}

std::size_t leading_digits(std::string_view word) {
  return static_cast<std::size_t>(std::find_if_not(word.begin(), word.end(), is_digit) - word.begin());
}

std::size_t end_of_thousands(std::string_view text, std::size_t start, std::size_t end) {
  std::string_view word = text.substr(start, end - start);
  word.remove_prefix(minus_length(word));
  // No coordinate has more than three groups, and the next word may start another number.
  for (int groups = 1; groups < 3 && !word.empty() && word.size() <= 3 && leading_digits(word) == word.size();
       ++groups) {
    word = word_after(text, end);
    if (leading_digits(word) != 3 || (word.size() > 3 && word[3] != '.' && word[3] != ',')) break;
    end += 1 + word.size();
  }
  return end;
}

bool is_direction(std::string_view word) { return word.size() == 1 && word.find_first_of("NSEWO") == 0; }

bool ends_with_any(std::string_view word, std::initializer_list<std::string_view> marks) {
  return std::any_of(marks.begin(), marks.end(), [&](auto mark) { return word.ends_with(mark); });
}

/// N 48 23 24.5, unless the letter has no fellow in the row and so is a name.
std::size_t end_of_lettered_angle(std::string_view text, std::size_t end) {
  if (std::ranges::count_if(split(text, " \t"), is_direction) < 2) return end;
  for (int part = 0; part < 3; ++part) {
    const std::string_view word = word_after(text, end);
    if (leading_digits(word) == 0) break;
    end += 1 + word.size();
    if (word.find_first_of(".,") != npos) break;
  }
  return end;
}

std::size_t end_of_angle(std::string_view text, std::size_t start, std::size_t end) {
  const std::string_view first = text.substr(start, end - start);
  if (is_direction(first)) return end_of_lettered_angle(text, end);
  if (first.find_first_of("0123456789") == npos) return end;
  if (leading_digits(first) == first.size()) {  // 48 23 24.5 N
    std::size_t last = end;
    for (int part = 0; part < 3; ++part) {
      const std::string_view word = word_after(text, last);
      last += 1 + word.size();
      if (is_direction(word)) return last;
      if (leading_digits(word) == 0 || leading_digits(word) > 2) break;
    }
    return end;
  }
  for (std::string_view word = first;;) {  // 48° 23' 24.5" N
    const std::string_view next = word_after(text, end);
    if (is_direction(next)) return end + 2;
    const bool goes_on =
        ends_with_any(word, {"\xB0", "\xBA", "'", "′", "’", "\x92"}) && !word.ends_with("''");
    if (!goes_on || leading_digits(next) == 0 || next.find_first_of("\xB0\xBA") != npos ||
        next.find_first_not_of("0123456789.,") == npos) {
      return end;
    }
    word = next;
    end += 1 + word.size();
  }
}

std::size_t unquoted_end(std::string_view record, std::size_t start, Dialect dialect) {
  if (dialect.delimited()) return std::min(record.find(dialect.separator, start), record.size());
  const std::size_t end = word_end(record, start);
  if (dialect.spacing == Spacing::nothing) return end;
  return dialect.spacing == Spacing::thousands ? end_of_thousands(record, start, end)
                                               : end_of_angle(record, start, end);
}

std::string_view unpadded(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// They come in pairs, and the last does not open a cell. Eight bytes are counted at a time.
bool closes_its_quotes(std::string_view line, Dialect dialect) {
  const std::size_t last = line.rfind('"');
  if (last == 0 || line[last - 1] == dialect.separator || is_blank(line[last - 1])) return false;
  constexpr std::uint64_t ones = 0x0101'0101'0101'0101;
  std::uint64_t parities = 0;
  std::size_t at = 0;
  for (std::uint64_t word = 0; at + sizeof word <= line.size(); at += sizeof word) {
    std::memcpy(&word, line.data() + at, sizeof word);
    word ^= ones * '"';
    parities ^= ~(((word & ones * 0x7F) + ones * 0x7F) | word) >> 7U & ones;  // 1 in each byte that is zero
  }
  for (; at < line.size(); ++at) parities ^= line[at] == '"' ? 1U : 0U;
  return (parities * ones >> 56U) % 2 == 0;
}

}  // namespace

Records::Records(std::string_view text, Dialect dialect, bool complete)
    : text_{text},
      dialect_{dialect},
      complete_{complete},
      line_feed_{'\n', text.find('\n')},
      carriage_return_{'\r', text.find('\r')},
      quote_{'"', dialect.delimited() ? text.find('"') : npos} {}

std::size_t Records::line_end(std::size_t start) {
  return std::min({line_feed_.from(text_, start), carriage_return_.from(text_, start), text_.size()});
}

std::optional<std::size_t> Records::record_end() {
  std::size_t end = line_end(offset_);
  for (std::size_t at = quote_.from(text_, offset_); at < end; at = quote_.from(text_, at + 1)) {
    std::size_t before = at;
    while (before > offset_ && is_padding(text_[before - 1], dialect_)) --before;
    if (before > offset_ && text_[before - 1] != dialect_.separator) continue;
    const std::string_view reach = text_.substr(0, offset_ + max_record_bytes);
    const std::size_t closing = closing_quote(reach, at);
    const bool cut_short = closing == npos || skip_padding(text_, closing + 1, dialect_) == text_.size();
    if (cut_short && !complete_ && reach.size() == text_.size()) return std::nullopt;
    if (!ends_cell(text_, closing, dialect_)) continue;
    at = closing;
    end = line_end(at);
  }
  return end;
}

std::optional<Record> Records::next() {
  // Most lines of most files end with a line feed, and leave no quote open.
  const std::size_t feed = line_feed_.from(text_, offset_);
  if (feed == npos || feed == offset_) return next_of_any_kind();
  const char* const start = text_.data() + offset_;
  const std::size_t end = text_[feed - 1] == '\r' ? feed - 1 : feed;
  const std::string_view line{start, end - offset_};
  if (carriage_return_.from(text_, offset_) >= end &&
      ((!line.starts_with('"') && quote_.from(text_, offset_) >= end) || closes_its_quotes(line, dialect_))) {
    offset_ = feed + 1;
    return Record{line, {text_.data() + end, text_.data() + offset_}};
  }
  return next_of_any_kind();
}

std::optional<Record> Records::next_of_any_kind() {
  if (offset_ == text_.size()) return std::nullopt;
  const std::size_t first_line_end = line_end(offset_);
  const auto end = quote_.from(text_, offset_) < first_line_end ? record_end() : first_line_end;
  if (!end) return std::nullopt;
  const std::string_view rest = text_.substr(*end);
  if (!complete_ && (rest.empty() || rest == "\r")) return std::nullopt;
  Record record{text_.substr(offset_, *end - offset_), rest.substr(0, rest.starts_with("\r\n") ? 2 : 1)};
  for (std::size_t at = first_line_end; at < *end; ++at) {
    if (text_[at] == '\n' || (text_[at] == '\r' && text_[at + 1] != '\n')) ++record.lines;
  }
  offset_ = *end + record.ending.size();
  return record;
}

void split_cells(std::string_view record, Dialect dialect, std::vector<Cell>& cells, std::size_t limit) {
  cells.clear();
  for (std::size_t at = 0; cells.size() < limit; ++at) {
    at = skip_padding(record, at, dialect);
    if (at == record.size() && !dialect.delimited()) return;
    const std::size_t closing = at < record.size() && record[at] == '"' ? closing_quote(record, at) : npos;
    if (ends_cell(record, closing, dialect)) {
      cells.push_back({unpadded(record.substr(at + 1, closing - at - 1)), true});
      at = dialect.delimited() ? skip_padding(record, closing + 1, dialect) : closing + 1;
    } else {
      const std::size_t end = unquoted_end(record, at, dialect);
      cells.push_back({unpadded(record.substr(at, end - at))});
      at = end;
    }
    if (at == record.size()) return;
  }
}

bool is_empty_record(std::string_view record, Dialect dialect) {
  // MS-DOS ended its files with a Control-Z.
  return std::all_of(record.begin(), record.end(), [&](char letter) {
    return is_blank(letter) || letter == dialect.separator || letter == '"' || letter == '\x1A';
  });
}

bool is_comment(std::string_view record) {
  record = record.substr(skip_padding(record, 0, {}));
  if (!record.starts_with('#'))
    return record.starts_with('*') || record.starts_with("//") || record.starts_with("% ") || record == "%";
  // A spreadsheet's errors are not: #N/A, #REF!, #DIV/0!, #NOM?
  const std::size_t end = record.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
  return !record.starts_with("#N/A") &&
         !(end > 3 && end != npos && (record[end] == '!' || record[end] == '?'));
}

bool may_be_a_name(std::string_view record) {
  record = record.substr(skip_padding(record, 0, {}));
  return record.size() > 1 && (record[0] == '#' || record[0] == '*') && !is_blank(record[1]);
}

}  // namespace proj_ign::points
