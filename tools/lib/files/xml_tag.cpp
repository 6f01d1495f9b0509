#include "files/xml_tag.h"

#include <algorithm>

#include "base/text.h"

namespace proj_ign {

XmlTag::XmlTag(std::string_view element) {
  std::size_t end = 1;
  while (end + 1 < element.size() && element[end] != '>' && element[end] != '/' &&
         static_cast<unsigned char>(element[end]) > ' ')
    ++end;
  name_size_ = end - 1;
  for (; end + 1 < element.size() && element[end] != '>'; ++end) {
    if (element[end] == '"' || element[end] == '\'')
      end = std::min(element.find(element[end], end + 1), element.size() - 2);
  }
  size_ = end + 1;
  is_empty_ = element[end - 1] == '/';
  text_ = element.substr(0, is_empty_ ? end - 1 : end);
  if (const std::size_t last = element.rfind('<'); last >= size_)
    content_ = element.substr(size_, last - size_);
}

std::optional<XmlTag::Place> XmlTag::attribute_after(std::size_t begin) const {
  const std::string_view text = text_;
  const std::size_t sign = text.find('=', begin);
  if (sign == npos) return std::nullopt;
  std::size_t quote = sign + 1;
  while (text[quote] != '"' && text[quote] != '\'') ++quote;
  std::size_t end = sign;
  while (end > begin && static_cast<unsigned char>(text[end - 1]) <= ' ') --end;
  std::size_t start = end;
  while (start > begin && text[start - 1] != ':' && static_cast<unsigned char>(text[start - 1]) > ' ')
    --start;
  return Place{begin, quote + 1, text.find(text[quote], quote + 1) + 1, text.substr(start, end - start)};
}

std::optional<XmlTag::Place> XmlTag::find(std::string_view name) const {
  auto place = attribute_after(1 + name_size_);
  while (place && place->name != name) place = attribute_after(place->end);
  return place;
}

std::optional<std::string_view> XmlTag::value_of(std::string_view name) const {
  const auto place = find(name);
  if (!place) return std::nullopt;
  return std::string_view{text_}.substr(place->value, place->end - 1 - place->value);
}

void XmlTag::remove(std::initializer_list<std::string_view> names) {
  for (std::size_t begin = 1 + name_size_; const auto place = attribute_after(begin);) {
    const bool is_named = std::ranges::find(names, place->name) != names.end();
    if (is_named) text_.erase(begin, place->end - begin);
    if (!is_named) begin = place->end;
  }
}

void XmlTag::add(std::string_view name, std::string_view value) {
  text_.append(" ").append(name).append("=\"").append(xml_escaped(value)).append("\"");
}

void XmlTag::set(std::string_view name, std::string_view value) {
  if (const auto place = find(name.substr(name.find(':') + 1))) {
    text_.replace(place->value, place->end - 1 - place->value, xml_escaped(value));
  } else {
    add(name, value);
  }
}

std::string XmlTag::around(std::string_view content) const {
  if (content.empty()) return text_ + "/>";
  std::string element;
  element.reserve(text_.size() + content.size() + name_size_ + 4);
  return std::move(element.append(text_).append(">").append(content).append("</").append(name()).append(">"));
}

std::string xml_escaped(std::string_view text) {
  constexpr std::string_view marks = "&<>\"'\t\n\r";
  const auto is_plain = [](char letter) { return letter > '>' || (letter >= '(' && letter <= ';'); };
  if (std::ranges::all_of(text, is_plain)) return std::string{text};
  std::string out;
  for (const char letter : text) {
    if (is_plain(letter) || marks.find(letter) == npos) {
      out += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    } else {
      out += letter == '&'   ? "&amp;"
             : letter == '<' ? "&lt;"
             : letter == '>' ? "&gt;"
                             : cat("&#", int{letter}, ';');
    }
  }
  return out;
}

}  // namespace proj_ign
