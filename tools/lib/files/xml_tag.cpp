#include "files/xml_tag.h"

#include "base/text.h"
#include "files/xml_events.h"

namespace proj_ign {

XmlTag::XmlTag(std::string_view element) {
  std::size_t end = 0;
  for (char quote = 0; end + 1 < element.size() && (quote != 0 || element[end] != '>'); ++end) {
    if (element[end] == quote || (quote == 0 && (element[end] == '"' || element[end] == '\'')))
      quote = quote == 0 ? element[end] : '\0';
  }
  size_ = end + 1;
  is_empty_ = element[end - 1] == '/';
  text_ = element.substr(0, is_empty_ ? end - 1 : end);
  if (const std::size_t last = element.rfind('<'); last >= size_)
    content_ = element.substr(size_, last - size_);
}

std::optional<XmlTag::Place> XmlTag::find(std::string_view wanted) const {
  const std::string_view text = text_;
  for (std::size_t begin = 1 + name().size(), sign = 0; (sign = text.find('=', begin)) != npos;) {
    std::size_t quote = sign + 1;
    while (text[quote] != '"' && text[quote] != '\'') ++quote;
    const std::size_t end = text.find(text[quote], quote + 1) + 1;
    if (XmlEvent::without_prefix(trim(text.substr(begin, sign - begin))) == wanted)
      return Place{begin, quote + 1, end};
    begin = end;
  }
  return std::nullopt;
}

std::optional<std::string_view> XmlTag::value_of(std::string_view name) const {
  const auto place = find(name);
  if (!place) return std::nullopt;
  return std::string_view{text_}.substr(place->value, place->end - 1 - place->value);
}

void XmlTag::remove(std::string_view name) {
  while (const auto place = find(name)) text_.erase(place->begin, place->end - place->begin);
}

void XmlTag::set(std::string_view name, std::string_view value) {
  if (const auto place = find(XmlEvent::without_prefix(name))) {
    text_.replace(place->value, place->end - 1 - place->value, xml_escaped(value));
  } else {
    text_ += cat(' ', name, "=\"", xml_escaped(value), '"');
  }
}

std::string XmlTag::around(std::string_view content) const {
  return content.empty() ? text_ + "/>" : cat(text_, '>', content, "</", name(), '>');
}

std::string xml_escaped(std::string_view text) {
  constexpr std::string_view marks = "&<>\"'\t\n\r";
  std::string out;
  for (const char letter : text) {
    if (letter > '>' || is_digit(letter) || marks.find(letter) == npos) {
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
