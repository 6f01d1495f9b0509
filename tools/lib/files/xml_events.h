// What Expat finds in some XML, one event after the other, with its place in the bytes.
#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

namespace proj_ign {

struct XmlEvent {
  enum class Kind : std::uint8_t { start, end, text } kind;
  /// In the bytes. The end of an empty element has no length.
  std::uint64_t offset;
  std::size_t length;
  /// In UTF-8. A tag has its name, then the name and the value of each attribute, each ended by a zero.
  std::string_view letters;

  std::uint64_t end() const { return offset + length; }
  /// These two take no account of prefixes.
  std::string_view name() const { return without_prefix(letters.data()); }
  std::optional<std::string_view> attribute(std::string_view wanted) const {
    const char* const last = letters.data() + letters.size();
    for (const char* at = letters.data() + std::strlen(letters.data()) + 1; at != last;) {
      const std::string_view key = at;
      const std::string_view value = at + key.size() + 1;
      if (without_prefix(key) == wanted) return value;
      at = value.data() + value.size() + 1;
    }
    return std::nullopt;
  }

  static std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }
};

/// Expat takes as long as its callers, so it parses the next block on another thread. Its errors are
/// DatasetErrors, and so are the limits of remark.h.
class XmlEvents {
 public:
  /// It gives fewer bytes than asked for only at the end.
  using Read = std::function<std::size_t(char* bytes, std::size_t most)>;

  explicit XmlEvents(Read read);
  ~XmlEvents();

  /// Valid until the next call. Null at the end.
  const XmlEvent* next();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace proj_ign
