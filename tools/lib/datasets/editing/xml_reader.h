// Expat's events, with the places in the file of what they report.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "datasets/editing/files.h"

namespace proj_ign::datasets {

/// Names keep their prefixes. Its errors are DatasetErrors, and so are the limits of remark.h.
class XmlReader {
 public:
  explicit XmlReader(const std::filesystem::path& path) : path_{path}, file_{path} {}
  virtual ~XmlReader() = default;

  void read();

 protected:
  /// `attributes` has names and values in turn, then null.
  virtual void start(std::string_view name, const char** attributes) = 0;
  virtual void end() = 0;
  /// Some of a text, in UTF-8. `offset` is none unless the file has these very bytes there.
  virtual void text(std::string_view letters, std::optional<std::uint64_t> offset) = 0;

  struct Range {
    std::uint64_t start;
    std::uint64_t end;
  };
  /// These three serve within start(). The value of an attribute, by its rank, between its quotes.
  Range value_range(std::size_t attribute);
  /// All of it, with the blanks before it.
  Range attribute_range(std::size_t attribute);
  /// Where a new attribute can go.
  std::uint64_t end_of_attributes();

  /// Of the event at hand.
  std::uint64_t offset() const { return offset_; }
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  std::string_view tag() { return file_.at(offset_, length_); }

  std::filesystem::path path_;
  SourceFile file_;
  std::uint64_t offset_ = 0;
  std::size_t length_ = 0;
};

}  // namespace proj_ign::datasets
