// A text of any length, handed out in blocks of whole records, and its way back to bytes.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "base/encoding.h"
#include "files/spool.h"
#include "points/text/records.h"
#include "points/text/streams.h"

namespace proj_ign::points {

/// UTF-16 comes out as UTF-8, and the other encodings as they are. Throws DataError.
class TextInput {
 public:
  /// The encoding is found from the first bytes unless it is given.
  explicit TextInput(Source& source, std::optional<Encoding> encoding = std::nullopt);

  const Source& source() const { return source_; }
  std::string name() const { return source_.name(); }
  /// It is settled by the first call to opening().
  Encoding encoding() const { return encoding_.value_or(Encoding::utf8); }
  /// The byte-order mark, which is not part of the text; empty if there was none.
  std::string_view byte_order_mark() const { return byte_order_mark_; }

  /// Takes some of the next `lines` lines, and counts them off. It is empty at the end.
  std::string take_lines(std::size_t& lines);

  /// The next lines, whole: a thousand that are not empty, the same however the bytes arrive, or from a
  /// terminal those up to the first point. Valid until the next call.
  std::string_view opening();

  /// The lines that follow the opening, one block after the other; empty at the end. Unless the text is only
  /// being examined, they are kept for next_block().
  std::string look_ahead(bool only_examines);

  /// Replaces `block` with the next records; false at the end. A record longer than max_record_bytes may come
  /// cut short, for the caller to refuse.
  bool next_block(Dialect dialect, std::string& block);

  /// From 0 to 1; none for a pipe.
  std::optional<double> progress() const;

 private:
  void read_bytes(std::string& bytes);
  void decode(std::string& text);
  void read_text(std::string& text);
  void read_more(std::string& text);
  bool has_ended() const { return ended_ && ahead_taken_ == ahead_.size(); }

  Source& source_;
  std::optional<Encoding> encoding_;
  std::string_view byte_order_mark_;
  std::string undecoded_;
  std::string pending_;
  /// What look_ahead() has read past `pending_`, and the part of it that it has not yet given.
  Spool ahead_;
  std::uint64_t ahead_taken_ = 0;
  std::optional<std::string> unseen_;
  std::size_t bytes_read_ = 0;
  bool ended_ = false;
};

/// Writes text in the encoding of an input.
class TextOutput {
 public:
  TextOutput(Sink& sink, const TextInput& input)
      : sink_{sink}, input_{input}, mark_{input.byte_order_mark()} {}
  void write(std::string_view text);

 private:
  Sink& sink_;
  const TextInput& input_;
  std::string_view mark_;
};

}  // namespace proj_ign::points
