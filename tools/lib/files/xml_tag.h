// Changes to the start tag of an element that Expat has read, which leave its other bytes as they are.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace proj_ign {

class XmlTag {
 public:
  /// `element` starts with its tag.
  explicit XmlTag(std::string_view element);

  /// With its prefix, and that prefix with its colon.
  std::string_view name() const { return std::string_view{text_}.substr(1, name_size_); }
  std::string_view prefix() const { return name().substr(0, name().find(':') + 1); }
  /// The bytes of the tag in the element, and what lies between it and the end tag.
  std::size_t size() const { return size_; }
  std::string_view content() const { return content_; }

  /// Attributes are found without regard to their prefixes. A value is as it is written.
  std::optional<std::string_view> value_of(std::string_view name) const;
  void remove(std::initializer_list<std::string_view> names);
  /// `name` has its prefix, and `value` is any text.
  void set(std::string_view name, std::string_view value);

  /// One that it is known to lack.
  void add(std::string_view name, std::string_view value);

  /// As it was, open or empty.
  std::string text() const { return text_ + (is_empty_ ? "/>" : ">"); }
  std::string around(std::string_view content) const;

 private:
  struct Place {
    std::size_t begin;
    std::size_t value;
    std::size_t end;
    /// Without its prefix.
    std::string_view name;
  };
  std::optional<Place> attribute_after(std::size_t begin) const;
  std::optional<Place> find(std::string_view name) const;

  /// Without its "/>" or ">".
  std::string text_;
  std::size_t name_size_ = 0;
  std::size_t size_ = 0;
  bool is_empty_ = false;
  std::string_view content_;
};

/// UTF-8, as the content of an element or the value of an attribute. Control characters, which XML cannot
/// hold, become spaces.
std::string xml_escaped(std::string_view text);

}  // namespace proj_ign
