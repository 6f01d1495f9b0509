// The tags and the texts of one part of a workbook, with their places in it. Expat alone takes longer on a
// sheet than unpacking and packing it does, so this reads the plain XML that ECMA-376 and OpenDocument ask
// for: UTF-8, with no DTD.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "files/zip.h"

namespace proj_ign::points {

struct PartEvent {
  enum class Kind : std::uint8_t { start, end, text } kind = Kind::text;
  /// The end of an empty element has no length.
  std::uint64_t offset = 0;
  std::uint64_t end = 0;
  /// Of a start tag. The prefix has its colon, and the names of the attributes have no prefix.
  std::string_view prefix;
  std::string_view name;
  std::vector<std::pair<std::string_view, std::string_view>> attributes;
  /// Some of a text.
  std::string_view text;

  std::optional<std::string_view> attribute(std::string_view wanted) const {
    for (const auto& [key, value] : attributes) {
      if (key == wanted) return value;
    }
    return std::nullopt;
  }
};

/// Its errors are DatasetErrors.
class PartReader {
 public:
  PartReader(const Spool& bytes, const ZipMember& member) : name_{member.name}, reader_{bytes, member} {}

  /// Valid until the next call. Null at the end.
  const PartEvent* next();
  /// Of the elements that are open, with the one that the last event started.
  std::size_t depth() const { return open_.size(); }
  /// Goes to the end of the element that has just started, and returns where that is. Adds its texts to
  /// `text`, if given.
  std::uint64_t finish_element(std::string* text = nullptr);

 private:
  /// These return null if the buffer ends first.
  char* read_start(char* at);
  char* read_end(char* at);
  char* read_text(char* at);
  char* read_other(char* at);
  std::string_view decoded(std::string_view text);
  bool refill();
  [[noreturn]] void refuse() const;

  std::string name_;
  ZipReader reader_;
  /// It starts at this offset of the part. The zero that follows a string ends each search in it.
  std::string buffer_;
  std::uint64_t buffer_offset_ = 0;
  std::size_t taken_ = 0;
  bool has_ended_ = false;
  bool has_root_ = false;
  bool is_in_empty_element_ = false;
  /// The length of each name.
  std::vector<std::size_t> open_;
  PartEvent event_;
};

}  // namespace proj_ign::points
