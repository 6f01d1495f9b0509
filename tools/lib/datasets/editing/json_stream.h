#pragma once

#include <cstring>
#include <string>
#include <string_view>

#include "datasets/editing/files.h"
#include "files/remark.h"

namespace proj_ign::datasets {

/// A file as RapidJSON reads it, which can also look back at the token that was just read.
class JsonStream {
 public:
  using Ch = char;

  explicit JsonStream(const std::filesystem::path& path)
      : file_{os::File::to_read(path)},
        size_{file_.size().value_or(0)},
        buffer_(kept + std::min<std::uint64_t>(size_, SourceFile::block_size) + 1, ' ') {
    refill();
  }

  char Peek() const { return *at_; }
  [[gnu::always_inline]] char Take() {
    const char letter = *at_;
    if (++at_ >= end_) refill();
    return letter;
  }
  std::size_t Tell() const { return start_ + static_cast<std::size_t>(at_ - buffer_.data()) - kept; }
  // RapidJSON asks for these, which only its parsing in place calls.
  static char* PutBegin() { return nullptr; }
  static void Put(char /*letter*/) {}
  static std::size_t PutEnd(char* /*begin*/) { return 0; }

  bool has_ended() const { return Tell() >= size_; }
  /// More bytes than a number may have.
  std::string_view behind() const { return {at_ - kept, kept}; }
  /// Says that a token has ended, for the limit on their size.
  void mark() { last_token_ = Tell(); }

 private:
  static constexpr std::size_t kept = 2 * max_number_bytes;

  [[gnu::noinline]] void refill() {
    if (at_ > end_) {  // past the zero that ends the file
      at_ = end_;
      return;
    }
    start_ = Tell();
    if (start_ - last_token_ > max_token_bytes) refuse_token();
    std::memmove(buffer_.data(), at_ - kept, kept);
    at_ = &buffer_[kept];
    end_ = at_ + file_.read_at(start_, at_, buffer_.size() - kept - 1);
    *end_ = '\0';
  }

  os::File file_;
  std::uint64_t size_;
  std::string buffer_;
  char* at_ = &buffer_[kept];
  char* end_ = at_;
  std::size_t start_ = 0;
  std::size_t last_token_ = 0;
};

}  // namespace proj_ign::datasets
