#include "points/text_input.h"

#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "base/error.h"
#include "base/text.h"

namespace proj_ign {
namespace {

using namespace std::string_view_literals;

/// Small enough for a block and its output to stay in a core's cache.
constexpr std::size_t read_size = std::size_t{1} << 17U;
constexpr std::size_t sample_lines = 1000;
constexpr std::size_t sample_bytes = 2 * max_record_bytes;

/// Also iconv's names.
constexpr std::array encoding_names{"UTF-8"sv, "Windows-1252"sv, "UTF-16LE"sv, "UTF-16BE"sv};
constexpr std::array byte_order_marks{"\xEF\xBB\xBF"sv, ""sv, "\xFF\xFE"sv, "\xFE\xFF"sv};

bool is_utf16(Encoding encoding) { return encoding >= Encoding::utf16le; }

/// Appends as much of `text` as is valid, and removes that from `text`. Returns iconv's error, or 0.
int recode(std::string_view& text, Encoding from, Encoding to, std::string& out) {
  iconv_t converter = iconv_open(name_of(to).data(), name_of(from).data());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw DataError{cat("this system's iconv cannot convert ", name_of(from), " to ", name_of(to))};
  }
  const std::size_t start = out.size();
  std::size_t room = 3 * text.size();
  out.resize(start + room);
  char* source = const_cast<char*>(text.data());
  char* target = out.data() + start;
  std::size_t left = text.size();
  const int error = iconv(converter, &source, &left, &target, &room) == SIZE_MAX ? errno : 0;
  iconv_close(converter);
  out.resize(out.size() - room);
  text.remove_prefix(text.size() - left);
  return error;
}

bool is_utf8(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), [](char letter) { return (letter & 0x80) == 0; })) return true;
  std::string copy;
  return recode(text, Encoding::utf8, Encoding::utf8, copy) == 0;
}

std::optional<Encoding> encoding_by_start(std::string_view bytes) {
  for (const Encoding encoding : {Encoding::utf8, Encoding::utf16le, Encoding::utf16be}) {
    if (bytes.starts_with(byte_order_marks[static_cast<std::size_t>(encoding)])) return encoding;
  }
  if (bytes.size() < 4) return std::nullopt;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0) return Encoding::utf16le;
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0) return Encoding::utf16be;
  return std::nullopt;
}

/// The end of the first `lines` lines, or npos.
std::size_t end_of_lines(std::string_view text, std::size_t lines) {
  Records records{text, {}, false};
  while (lines > 0 && records.offset() < sample_bytes / 2) {
    if (!records.next()) return std::string_view::npos;
    --lines;
  }
  return records.offset();
}

std::size_t end_of_whole_records(std::string_view text, Dialect dialect) {
  if (!dialect.delimited() || text.find('"') == std::string_view::npos) {
    if (text.ends_with('\r')) text.remove_suffix(1);
    return text.find_last_of("\r\n") + 1;
  }
  Records records{text, dialect, false};
  while (records.next()) {
  }
  return records.offset();
}

}  // namespace

std::string_view name_of(Encoding encoding) { return encoding_names[static_cast<std::size_t>(encoding)]; }

std::optional<Encoding> encoding_named(std::string_view name) {
  for (std::size_t i = 0; i < encoding_names.size(); ++i) {
    if (lower(encoding_names[i]) == lower(name)) return static_cast<Encoding>(i);
  }
  return std::nullopt;
}

std::string_view encoded(std::string_view text, Encoding encoding, std::string& storage) {
  if (!is_utf16(encoding)) return text;
  storage.clear();
  if (recode(text, Encoding::utf8, encoding, storage) != 0) throw DataError{"cannot write UTF-16"};
  return storage;
}

std::string as_utf8(std::string_view text) {
  if (is_utf8(text)) return std::string{text};
  std::string out;
  // Windows-1252 leaves five bytes undefined.
  for (; recode(text, Encoding::windows1252, Encoding::utf8, out) != 0; text.remove_prefix(1)) out += '?';
  return out;
}

struct TextInput::File {
  int descriptor = -1;
  struct stat status {};
  ~File() {
    if (descriptor > STDIN_FILENO) close(descriptor);
  }
  bool is(const struct stat& other) const {
    return S_ISREG(status.st_mode) && status.st_dev == other.st_dev && status.st_ino == other.st_ino;
  }
};

TextInput::TextInput(const std::string& path, std::optional<Encoding> encoding)
    : name_{path == "-" ? "standard input" : path}, file_{std::make_unique<File>()} {
  file_->descriptor = path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file_->descriptor < 0 || fstat(file_->descriptor, &file_->status) != 0) {
    throw DataError{name_, "cannot open: " + std::generic_category().message(errno)};
  }
  recognise_encoding(encoding);
}

TextInput::~TextInput() = default;

void TextInput::recognise_encoding(std::optional<Encoding> given) {
  while (!ended_ && undecoded_.size() < 4) read_bytes(undecoded_);
  if (undecoded_.starts_with("PK\3\4") || undecoded_.starts_with("\xD0\xCF\x11\xE0")) {
    throw DataError{name_, "this is a workbook or an archive, not text: save the sheet as CSV"};
  }
  const auto known = given ? given : encoding_by_start(undecoded_);
  encoding_ = known.value_or(Encoding::utf8);
  if (const auto mark = byte_order_marks[static_cast<std::size_t>(encoding_)]; undecoded_.starts_with(mark)) {
    byte_order_mark_ = mark;
    undecoded_.erase(0, mark.size());
  }
  if (is_utf16(encoding_)) {
    decode(pending_);
  } else {
    pending_.swap(undecoded_);
  }
  while (!ended_ && pending_.size() < sample_bytes &&
         end_of_lines(pending_, sample_lines) == std::string::npos) {
    read_more(pending_);
  }
  if (sample().find('\0') != std::string_view::npos) {
    throw DataError{name_, "this is not text in UTF-8, UTF-16 or Windows-1252"};
  }
  if (!known && !is_utf8(sample())) encoding_ = Encoding::windows1252;
}

void TextInput::read_bytes(std::string& bytes) {
  const std::size_t before = bytes.size();
  bytes.resize(before + read_size);
  ssize_t got = 0;
  do {
    got = read(file_->descriptor, bytes.data() + before, read_size);
  } while (got < 0 && errno == EINTR);
  if (got < 0) throw DataError{name_, "cannot read: " + std::generic_category().message(errno)};
  bytes.resize(before + static_cast<std::size_t>(got));
  bytes_read_ += static_cast<std::size_t>(got);
  ended_ = got == 0;
}

void TextInput::decode(std::string& text) {
  std::string_view rest = undecoded_;
  const int error = recode(rest, encoding_, Encoding::utf8, text);
  if (error != 0 && (error != EINVAL || ended_)) {
    throw DataError{name_, cat("invalid UTF-16 at byte ", bytes_read_ - rest.size())};
  }
  undecoded_.erase(0, undecoded_.size() - rest.size());
}

void TextInput::read_more(std::string& text) {
  if (!is_utf16(encoding_)) return read_bytes(text);
  read_bytes(undecoded_);
  decode(text);
}

std::string_view TextInput::sample() const {
  return std::string_view{pending_}.substr(0, end_of_lines(pending_, sample_lines));
}

void TextInput::skip(std::size_t bytes) { pending_.erase(0, bytes); }

bool TextInput::next_block(Dialect dialect, std::string& block) {
  block.assign(pending_);
  std::size_t end = end_of_whole_records(block, dialect);
  while (end == 0 && !ended_ && block.size() <= 2 * max_record_bytes) {
    read_more(block);
    end = end_of_whole_records(block, dialect);
  }
  if (end == 0) end = block.size();
  pending_.assign(block, end);
  block.resize(end);
  return end > 0;
}

std::optional<double> TextInput::progress() const {
  if (!S_ISREG(file_->status.st_mode) || file_->status.st_size == 0) return std::nullopt;
  return std::min(1.0, static_cast<double>(bytes_read_) / static_cast<double>(file_->status.st_size));
}

bool TextInput::is_same_file(const std::string& path) const {
  struct stat other {};
  return stat(path.c_str(), &other) == 0 && file_->is(other);
}

bool TextInput::is_same_file(int descriptor) const {
  struct stat other {};
  return fstat(descriptor, &other) == 0 && file_->is(other);
}

}  // namespace proj_ign
