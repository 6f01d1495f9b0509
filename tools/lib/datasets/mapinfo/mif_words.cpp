#include "datasets/mapinfo/mif_words.h"

#include "base/wording.h"

namespace proj_ign::datasets::mapinfo {
namespace {

bool is_gap(char letter) { return (letter <= ' ' && letter >= 0) || letter == ','; }

/// Of the word that starts `text`. npos if it may go on.
std::size_t word_length(std::string_view text) {
  if (text[0] == '(' || text[0] == ')') return 1;
  for (std::size_t i = 1; i < text.size(); ++i) {
    const char letter = text[i];
    if (text[0] != '"') {
      if (letter <= ',' && (is_gap(letter) || letter == '(' || letter == ')' || letter == '"')) return i;
    } else if (letter == '\\') {
      // A text has \" for a quote, but a folder or a delimiter may end with a backslash.
      const std::string_view line = text.substr(i + 1, text.find_first_of("\r\n", i) - i - 1);
      if (line.starts_with('\\') || (line.starts_with('"') && line.find('"', 1) != npos)) ++i;
    } else if (letter == '"') {
      if (i + 1 == text.size()) return npos;
      if (text[i + 1] != '"') return i + 1;
      ++i;
    }
  }
  return npos;
}

}  // namespace

MifWords::MifWords(const std::filesystem::path& path) : path_{path}, file_{path} {
  refuse_utf16(path);
  const std::string_view start = file_.from(0, 4096);
  line_ending_ = start.find("\r\n") != npos ? "\r\n" : start.find('\r') != npos ? "\r" : "\n";
  if (start.starts_with("\xEF\xBB\xBF")) end_ = 3;
  next();
}

void MifWords::next() {
  last_end_ = end_;
  while (true) {
    std::size_t gap = 0;
    while (gap < rest_.size() && is_gap(rest_[gap])) ++gap;
    rest_.remove_prefix(gap);
    end_ += gap;
    const bool is_last_block = end_ + rest_.size() >= file_.size();
    const std::size_t length = rest_.empty() ? npos : word_length(rest_);
    if (length != npos || is_last_block) {
      word_ = rest_.substr(0, length);
      rest_.remove_prefix(word_.size());
      end_ += word_.size();
      return;
    }
    if (rest_.size() > max_token_bytes) refuse_token();
    rest_ = file_.from(end_, std::clamp(2 * rest_.size(), SourceFile::block_size, max_token_bytes + 1));
  }
}

bool MifWords::is(std::string_view keyword) const {
  return std::ranges::equal(word_, keyword, [](char letter, char small) {
    return letter == small || (letter >= 'A' && letter <= 'Z' && letter + 32 == small);
  });
}

bool MifWords::skip(std::string_view keyword) {
  if (!is(keyword)) return false;
  next();
  return true;
}

Number MifWords::take_number() {
  if (word_.size() > max_number_bytes && is_number()) refuse_long_number();
  const auto number =
      word_.empty() ? std::nullopt : read_number(word_, rest_.data() + rest_.size(), offset());
  if (!number) refuse_word();
  next();
  return *number;
}

std::size_t MifWords::take_count() {
  if (word_.empty() || word_.size() > 10 || !std::ranges::all_of(word_, is_digit)) refuse_word();
  return static_cast<std::size_t>(take_number().value);
}

void MifWords::refuse_word() const {
  if (word_.empty()) refuse_damaged(tr("{file} is cut short", {{"file", path_.filename()}}));
  refuse_line(line_at(path_, offset()), tr("{text} is not expected here", {{"text", excerpt(word_)}}));
}

}  // namespace proj_ign::datasets::mapinfo
