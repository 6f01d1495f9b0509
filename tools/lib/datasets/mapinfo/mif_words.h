#pragma once

#include <string>
#include <string_view>

#include "datasets/editing/files.h"
#include "datasets/editing/number.h"

namespace proj_ign::datasets::mapinfo {

/// The words of a MIF file: numbers, keywords, quoted texts and brackets. Commas count as blanks.
class MifWords {
 public:
  explicit MifWords(const std::filesystem::path& path);

  /// The word at hand, until next(). Empty at the end.
  std::string_view word() const { return word_; }
  std::uint64_t offset() const { return end_ - word_.size(); }
  /// The end of the word before.
  std::uint64_t last_end() const { return last_end_; }
  void next();

  /// In any letter case. `keyword` is in lower case.
  bool is(std::string_view keyword) const;
  /// Goes past the word if it is that one.
  bool skip(std::string_view keyword);
  bool is_number() const {
    return !word_.empty() && (is_digit(word_[0]) || word_[0] == '-' || word_[0] == '+' || word_[0] == '.');
  }

  /// These throw DatasetError unless the word is one.
  Number take_number();
  std::size_t take_count();
  [[noreturn]] void refuse_word() const;

  std::string_view line_ending() const { return line_ending_; }

 private:
  std::filesystem::path path_;
  SourceFile file_;
  /// The file from `end_` on, as far as it was read.
  std::string_view rest_;
  std::string_view word_;
  std::uint64_t end_ = 0;
  std::uint64_t last_end_ = 0;
  std::string_view line_ending_;
};

}  // namespace proj_ign::datasets::mapinfo
