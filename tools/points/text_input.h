// A text file or pipe of any length, handed out in blocks of whole records.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "points/records.h"

namespace proj_ign {

enum class Encoding : std::uint8_t { utf8, windows1252, utf16le, utf16be };

std::string_view name_of(Encoding encoding);
std::optional<Encoding> encoding_named(std::string_view name);

/// Text from a TextInput, as it goes back into a file of this encoding. `storage` may be used for the result.
std::string_view encoded(std::string_view text, Encoding encoding, std::string& storage);

/// Text from a TextInput, or from anywhere, as valid UTF-8.
std::string as_utf8(std::string_view text);

/// UTF-16 comes out as UTF-8, and the other encodings as they are. Throws DataError.
class TextInput {
 public:
  /// "-" is standard input. The encoding is found from the first bytes unless given.
  explicit TextInput(const std::string& path, std::optional<Encoding> encoding = std::nullopt);
  TextInput(const TextInput&) = delete;
  TextInput& operator=(const TextInput&) = delete;
  ~TextInput();

  const std::string& name() const { return name_; }
  Encoding encoding() const { return encoding_; }
  /// The byte-order mark, which is not part of the text; empty if there was none.
  std::string_view byte_order_mark() const { return byte_order_mark_; }

  /// The first lines, whole: about a thousand, the same however the bytes arrive. Valid until the next call.
  std::string_view sample() const;

  /// Drops the first bytes of the sample.
  void skip(std::size_t bytes);

  /// Replaces `block` with the next records; false at the end. A record longer than max_record_bytes may come
  /// cut short, for the caller to refuse.
  bool next_block(Dialect dialect, std::string& block);

  /// From 0 to 1; none for a pipe.
  std::optional<double> progress() const;

  /// Whether this is the file that `path` names, or that `descriptor` is open on.
  bool is_same_file(const std::string& path) const;
  bool is_same_file(int descriptor) const;

 private:
  void read_more(std::string& text);
  void read_bytes(std::string& bytes);
  void decode(std::string& text);
  void recognise_encoding(std::optional<Encoding> given);

  struct File;
  std::string name_;
  std::unique_ptr<File> file_;
  Encoding encoding_ = Encoding::utf8;
  std::string_view byte_order_mark_;
  std::string undecoded_;
  std::string pending_;
  std::size_t bytes_read_ = 0;
  bool ended_ = false;
};

}  // namespace proj_ign
