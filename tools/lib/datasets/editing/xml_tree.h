// A small XML file that is edited as a tree. Its elements, comments and blanks stay.
#pragma once

#include <functional>
#include <pugixml.hpp>
#include <string>
#include <string_view>

namespace proj_ign::datasets {

inline constexpr std::size_t max_tree_bytes = std::size_t{256} << 20U;

/// Its errors are DatasetErrors.
class XmlTree {
 public:
  explicit XmlTree(std::string_view bytes);

  pugi::xml_node root() const { return document_.document_element(); }
  /// In the encoding that it had.
  std::string bytes() const;
  bool has_changed() const { return bytes() != first_bytes_; }

 private:
  pugi::xml_document document_;
  pugi::xml_encoding encoding_;
  std::string first_bytes_;
};

/// The child of this name, which is added if need be.
pugi::xml_node child_of(pugi::xml_node parent, const char* name);
void set_text(pugi::xml_node element, const std::string& text);
void set_attribute(pugi::xml_node element, const char* name, const std::string& value);
/// Those that an XPath gives, which may then be removed.
std::vector<pugi::xml_node> elements_at(pugi::xml_node start, const char* path);

/// Calls `change` with each attribute and each text under `start`, and its element. Attributes have a name.
void for_each_value(
    pugi::xml_node start,
    const std::function<void(pugi::xml_node, std::string_view name, std::string& value)>& change);

}  // namespace proj_ign::datasets
