// Expat's events, with the places in the file of what they report.
#pragma once

#include <expat.h>

#include <cstdint>
#include <exception>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace proj_ign::datasets {

/// Names keep their prefixes. Its errors are DatasetErrors, and so are the limits of remark.h.
class XmlReader {
 public:
  explicit XmlReader(std::filesystem::path path);
  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;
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
  Range value_range(std::size_t attribute) const;
  /// All of it, with the blanks before it.
  Range attribute_range(std::size_t attribute) const;
  /// Where a new attribute can go.
  std::uint64_t end_of_attributes() const;

  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  std::string_view tag() const;
  std::uint64_t offset() const;
  template <class Action>
  static void handle(void* self, Action action);

  std::filesystem::path path_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_;
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
};

}  // namespace proj_ign::datasets
