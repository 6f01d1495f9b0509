#include "datasets/editing/xml_reader.h"

#include <vector>

#include "files/remark.h"
#include "files/xml_events.h"

namespace proj_ign::datasets {

void XmlReader::read() {
  refuse_utf16(path_);
  const os::File file = os::File::to_read(path_);
  XmlEvents events{[&, fed = std::uint64_t{0}](char* bytes, std::size_t most) mutable {
    const std::size_t size = file.read_at(fed, bytes, most);
    fed += size;
    return size;
  }};
  std::vector<const char*> attributes;
  while (const XmlEvent* event = events.next()) {
    const std::string_view letters = event->letters;
    offset_ = event->offset;
    length_ = event->length;
    if (event->kind == XmlEvent::Kind::start) {
      const std::string_view name = letters.data();
      attributes.clear();
      for (const char* word = name.data() + name.size() + 1; word != letters.data() + letters.size();
           word += std::strlen(word) + 1)
        attributes.push_back(word);
      attributes.push_back(nullptr);
      start(name, attributes.data());
    } else if (event->kind == XmlEvent::Kind::end) {
      end();
    } else {
      text(letters, letters.size() == length_ ? std::optional{offset_} : std::nullopt);
    }
  }
}

XmlReader::Range XmlReader::value_range(std::size_t attribute) {
  const std::string_view letters = tag();
  const char* last = letters.data() + letters.size();
  const char* open = letters.data();
  const char* close = open;
  for (std::size_t i = 0; i <= attribute && close != last; ++i) {
    open = std::find_if(close + 1, last - 1, [](char letter) { return letter == '"' || letter == '\''; });
    close = std::find(open + 1, last, *open);
  }
  return {offset_ + static_cast<std::size_t>(open - letters.data()) + 1,
          offset_ + static_cast<std::size_t>(close - letters.data())};
}

XmlReader::Range XmlReader::attribute_range(std::size_t attribute) {
  return {attribute == 0 ? offset_ + tag().find_first_of(" \t\r\n") : value_range(attribute - 1).end + 1,
          value_range(attribute).end + 1};
}

std::uint64_t XmlReader::end_of_attributes() { return offset_ + tag().find_last_not_of("/> \t\r\n") + 1; }

void XmlReader::refuse(const std::string& cause) const { refuse_line(line_at(path_, offset_), cause); }

}  // namespace proj_ign::datasets
