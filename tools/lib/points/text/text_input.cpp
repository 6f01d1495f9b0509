#include "points/text/text_input.h"

#include <algorithm>
#include <utility>

#include "base/error.h"

namespace proj_ign::points {
namespace {

/// Small enough for a block and its output to stay in a core's cache.
constexpr std::size_t read_size = std::size_t{1} << 17U;
constexpr std::size_t opening_lines = 1000;

/// The end of the first `lines` lines that are not empty, or npos.
std::size_t end_of_lines(std::string_view text, std::size_t lines) {
  Records records{text, {}, false};
  while (lines > 0 && records.offset() < max_record_bytes) {
    const auto record = records.next();
    if (!record) return npos;
    lines -= record->text.find_first_not_of(" \t;,") != npos ? 1 : 0;
  }
  return records.offset();
}

std::size_t end_of_whole_records(std::string_view text, Dialect dialect) {
  if (!dialect.delimited() || text.find('"') == npos) {
    if (text.ends_with('\r')) text.remove_suffix(1);
    return text.find_last_of("\r\n") + 1;
  }
  Records records{text, dialect, false};
  while (records.next()) {
  }
  return records.offset();
}

/// Whether the last whole line has the digits of a point, and not just those of a heading such as X_L93.
bool ends_with_point(std::string_view text) {
  if (!text.ends_with('\n')) return false;
  const auto words = split(text.substr(text.substr(0, text.size() - 1).rfind('\n') + 1), " \t;,|(\"");
  return std::ranges::count_if(words, [](auto& word) { return word.find_first_of("-0123456789") == 0; }) >= 2;
}

}  // namespace

TextInput::TextInput(Source& source, std::optional<Encoding> encoding)
    : source_{source}, encoding_{encoding} {
  while (!ended_ && undecoded_.size() < 4) read_bytes(undecoded_);
  if (!encoding_) encoding_ = marked_encoding(undecoded_);
  // Without a mark, UTF-16 shows by its zeros.
  if (const std::size_t zero = undecoded_.find('\0');
      !encoding_ && zero < 2 && undecoded_.find('\0', zero + 1) == zero + 2)
    encoding_ = zero == 0 ? Encoding::utf16be : Encoding::utf16le;
  if (const auto mark = byte_order_mark_of(this->encoding()); undecoded_.starts_with(mark)) {
    byte_order_mark_ = mark;
    undecoded_.erase(0, mark.size());
  }
  if (is_utf16(this->encoding())) {
    decode(pending_);
  } else {
    pending_.swap(undecoded_);
  }
}

void TextInput::read_bytes(std::string& bytes) {
  const std::size_t before = bytes.size();
  bytes.resize(before + read_size);
  const std::size_t got = source_.read(bytes.data() + before, read_size);
  bytes.resize(before + got);
  bytes_read_ += got;
  ended_ = got == 0;
}

void TextInput::decode(std::string& text) {
  std::string_view rest = undecoded_;
  text += recode(rest, encoding(), Encoding::utf8);
  // Less than a character may be left for the next bytes to complete.
  if (rest.size() >= (ended_ ? 1 : 4))
    throw DataError{name(), tr("invalid UTF-16 at byte {byte}", {{"byte", bytes_read_ - rest.size()}})};
  undecoded_.erase(0, undecoded_.size() - rest.size());
}

void TextInput::read_more(std::string& text) {
  if (ahead_taken_ == ahead_.size()) return read_text(text);
  const std::string kept = ahead_.part(ahead_taken_, read_size);
  ahead_taken_ += kept.size();
  text += kept;
}

std::string TextInput::look_ahead(bool only_examines) {
  if (!unseen_) unseen_ = pending_.substr(opening().size());
  std::string& text = *unseen_;
  while (!ended_ && end_of_whole_records(text, {}) == 0 && text.size() <= 2 * max_record_bytes) {
    const std::size_t before = text.size();
    read_text(text);
    if (!only_examines) ahead_.append(std::string_view{text}.substr(before));
  }
  const std::size_t end = end_of_whole_records(text, {});
  std::string block = text.substr(0, end == 0 ? npos : end);
  text.erase(0, block.size());
  return block;
}

void TextInput::read_text(std::string& text) {
  if (!is_utf16(encoding())) return read_bytes(text);
  read_bytes(undecoded_);
  decode(text);
}

std::string TextInput::take_lines(std::size_t& lines) {
  std::string block;
  next_block({}, block);
  Records records{block, {}};
  while (lines > 0 && records.next()) --lines;
  pending_.insert(0, block, records.offset());
  block.resize(records.offset());
  return block;
}

std::string_view TextInput::opening() {
  while (!has_ended() && pending_.size() < 2 * max_record_bytes &&
         end_of_lines(pending_, opening_lines) == npos &&
         !(source_.is_typed() && ends_with_point(pending_))) {
    read_more(pending_);
  }
  const auto text = std::string_view{pending_}.substr(0, end_of_lines(pending_, opening_lines));
  if (text.starts_with("PK\3\4") || text.starts_with("\xD0\xCF\x11\xE0"))
    throw DataError{name(),
                    tr("this is a workbook or an archive that cannot be read here: save the sheet as CSV")};
  if (text.find('\0') != npos)
    throw DataError{name(), tr("this is not text in UTF-8, UTF-16 or Windows-1252")};
  if (!encoding_) encoding_ = unmarked_encoding(text);
  return text;
}

bool TextInput::next_block(Dialect dialect, std::string& block) {
  block.assign(pending_);
  std::size_t end = end_of_whole_records(block, dialect);
  while (end == 0 && !has_ended() && block.size() <= 2 * max_record_bytes) {
    read_more(block);
    end = end_of_whole_records(block, dialect);
  }
  if (end == 0) end = block.size();
  pending_.assign(block, end);
  block.resize(end);
  return end > 0;
}

std::optional<double> TextInput::progress() const {
  const std::size_t size = source_.size().value_or(0);
  if (size == 0) return std::nullopt;
  return std::min(1.0, static_cast<double>(bytes_read_) / static_cast<double>(size));
}

void TextOutput::write(std::string_view text) {
  if (!mark_.empty()) sink_.write(std::exchange(mark_, {}));
  if (!is_utf16(input_.encoding())) return sink_.write(text);
  sink_.write(recode(text, Encoding::utf8, input_.encoding()));
}

}  // namespace proj_ign::points
