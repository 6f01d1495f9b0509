#include "datasets/editing/xml_tree.h"

#include <algorithm>
#include <sstream>

#include "files/remark.h"

namespace proj_ign::datasets {
namespace {

/// pugixml walks a tree without recursion.
class Walker final : public pugi::xml_tree_walker {
 public:
  explicit Walker(std::function<void(pugi::xml_node, std::size_t)> visit) : visit_{std::move(visit)} {}
  bool for_each(pugi::xml_node& node) override {
    visit_(node, static_cast<std::size_t>(depth()));
    return true;
  }

 private:
  std::function<void(pugi::xml_node, std::size_t)> visit_;
};

}  // namespace

XmlTree::XmlTree(std::string_view bytes) {
  const pugi::xml_parse_result result = document_.load_buffer(
      bytes.data(), bytes.size(), pugi::parse_full | pugi::parse_ws_pcdata | pugi::parse_fragment);
  const auto offset = std::min(static_cast<std::size_t>(result.offset), bytes.size());
  if (!result || !root())
    refuse_line(static_cast<std::size_t>(std::ranges::count(bytes.substr(0, offset), '\n')) + 1,
                tr("this is not whole XML"));
  encoding_ = result.encoding;
  Walker checker{[](pugi::xml_node node, std::size_t depth) {
    if (depth > max_depth) refuse_depth();
    if (node.type() == pugi::node_doctype && std::string_view{node.value()}.find("<!ENTITY") != npos)
      throw DatasetError{"limit", tr("it declares XML entities, which are not read")};
  }};
  document_.traverse(checker);
  first_bytes_ = this->bytes();
}

std::string XmlTree::bytes() const {
  std::ostringstream out;
  const bool is_wide = encoding_ != pugi::encoding_utf8 && encoding_ != pugi::encoding_latin1;
  document_.save(out, "",
                 pugi::format_raw | pugi::format_no_declaration | (is_wide ? pugi::format_write_bom : 0),
                 encoding_);
  return std::move(out).str();
}

pugi::xml_node child_of(pugi::xml_node parent, const char* name) {
  return !parent.child(name).empty() ? parent.child(name) : parent.append_child(name);
}

void set_text(pugi::xml_node element, const std::string& text) { element.text().set(text.c_str()); }

void set_attribute(pugi::xml_node element, const char* name, const std::string& value) {
  (!element.attribute(name).empty() ? element.attribute(name) : element.append_attribute(name))
      .set_value(value.c_str());
}

std::vector<pugi::xml_node> elements_at(pugi::xml_node start, const char* path) {
  std::vector<pugi::xml_node> elements;
  pugi::xpath_node_set found = start.select_nodes(path);
  found.sort();
  for (const pugi::xpath_node& each : found) elements.push_back(each.node());
  return elements;
}

void for_each_value(pugi::xml_node start,
                    const std::function<void(pugi::xml_node, std::string_view, std::string&)>& change) {
  std::string value;
  const auto edit = [&](pugi::xml_node element, std::string_view name, auto holder) {
    change(element, name, value = holder.value());
    if (value != holder.value()) holder.set_value(value.c_str());
  };
  const auto visit = [&](pugi::xml_node node, std::size_t /*depth*/) {
    for (const pugi::xml_attribute attribute : node.attributes()) edit(node, attribute.name(), attribute);
    if (node.type() == pugi::node_pcdata || node.type() == pugi::node_cdata) edit(node.parent(), "", node);
  };
  visit(start, 0);
  Walker walker{visit};
  start.traverse(walker);
}

}  // namespace proj_ign::datasets
