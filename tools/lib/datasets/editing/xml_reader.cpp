#include "datasets/editing/xml_reader.h"

#include <numeric>

#include "datasets/editing/files.h"
#include "datasets/remark.h"

namespace proj_ign::datasets {

/// No exception may pass through Expat.
template <class Action>
void XmlReader::handle(void* self, Action action) {
  auto& reader = *static_cast<XmlReader*>(self);
  if (reader.failure_) return;
  try {
    action(reader);
  } catch (...) {
    reader.failure_ = std::current_exception();
    XML_StopParser(reader.parser_.get(), XML_FALSE);
  }
}

XmlReader::XmlReader(std::filesystem::path path)
    : path_{std::move(path)}, parser_{XML_ParserCreate(nullptr), XML_ParserFree} {
  XML_Parser parser = parser_.get();
  if (parser == nullptr) throw std::bad_alloc{};
  XML_SetUserData(parser, this);
  XML_SetElementHandler(
      parser,
      [](void* self, const char* name, const char** attributes) {
        handle(self, [&](XmlReader& reader) {
          if (++reader.depth_ > max_depth) refuse_depth();
          if (static_cast<std::size_t>(XML_GetCurrentByteCount(reader.parser_.get())) > max_token_bytes)
            refuse_token();
          reader.start(name, attributes);
        });
      },
      [](void* self, const char*) {
        handle(self, [](XmlReader& reader) {
          --reader.depth_;
          reader.end();
        });
      });
  XML_SetCharacterDataHandler(parser, [](void* self, const char* letters, int length) {
    handle(self, [&](XmlReader& reader) {
      const bool is_as_written = XML_GetCurrentByteCount(reader.parser_.get()) == length;
      reader.text({letters, static_cast<std::size_t>(length)},
                  is_as_written ? std::optional{reader.offset()} : std::nullopt);
    });
  });
  XML_SetEntityDeclHandler(parser, [](void* self, const char*, int, const char*, int, const char*,
                                      const char*, const char*, const char*) {
    handle(self, [](XmlReader&) {
      throw DatasetError{"limit", tr("it declares XML entities, and the limit is none")};
    });
  });
  // A default would give an element a system that is not written in its tag.
  XML_SetAttlistDeclHandler(
      parser, [](void* self, const char*, const char*, const char*, const char* value, int) {
        handle(self, [&](XmlReader&) {
          if (value != nullptr)
            throw DatasetError{"limit", tr("it declares XML entities, and the limit is none")};
        });
      });
  // The bytes of texts are copied, so any encoding of one byte may pass for Latin-1.
  XML_SetUnknownEncodingHandler(
      parser,
      [](void*, const char*, XML_Encoding* encoding) -> int {
        std::iota(std::begin(encoding->map), std::end(encoding->map), 0);
        return XML_STATUS_OK;
      },
      nullptr);
}

void XmlReader::read() {
  refuse_utf16(path_);
  const os::File file = os::File::to_read(path_);
  XML_Parser parser = parser_.get();
  std::uint64_t fed = 0;
  for (bool is_last = false; !is_last;) {
    // Expat reads an unfinished tag again with each block, so the blocks grow with it.
    const std::uint64_t waiting = fed - std::min(fed, offset());
    if (waiting > max_token_bytes) refuse_token();
    const std::size_t most = std::clamp<std::size_t>(waiting, SourceFile::block_size, max_token_bytes / 8);
    auto* block = static_cast<char*>(XML_GetBuffer(parser, static_cast<int>(most)));
    if (block == nullptr) throw std::bad_alloc{};
    const std::size_t size = file.read_at(fed, block, most);
    fed += size;
    is_last = size < most;
    if (XML_ParseBuffer(parser, static_cast<int>(size), is_last ? 1 : 0) == XML_STATUS_OK) continue;
    if (failure_) std::rethrow_exception(failure_);
    refuse(XML_ErrorString(XML_GetErrorCode(parser)));
  }
}

std::uint64_t XmlReader::offset() const {
  return static_cast<std::uint64_t>(std::max<XML_Index>(XML_GetCurrentByteIndex(parser_.get()), 0));
}

std::string_view XmlReader::tag() const {
  int start = 0;
  int size = 0;
  const char* buffer = XML_GetInputContext(parser_.get(), &start, &size);
  if (buffer == nullptr) throw DataError{tr("this Expat was built without XML_CONTEXT_BYTES")};
  return {buffer + start, static_cast<std::size_t>(XML_GetCurrentByteCount(parser_.get()))};
}

XmlReader::Range XmlReader::value_range(std::size_t attribute) const {
  const std::string_view text = tag();
  std::size_t open = 0;
  std::size_t close = 0;
  for (std::size_t i = 0; i <= attribute; ++i) {
    open = text.find_first_of("\"'", close + 1);
    close = text.find(text.at(open), open + 1);
  }
  return {offset() + open + 1, offset() + close};
}

XmlReader::Range XmlReader::attribute_range(std::size_t attribute) const {
  return {attribute == 0 ? offset() + tag().find_first_of(" \t\r\n") : value_range(attribute - 1).end + 1,
          value_range(attribute).end + 1};
}

std::uint64_t XmlReader::end_of_attributes() const {
  return offset() + tag().find_last_not_of("/> \t\r\n") + 1;
}

void XmlReader::refuse(const std::string& cause) const {
  refuse_line(XML_GetCurrentLineNumber(parser_.get()), cause);
}

}  // namespace proj_ign::datasets
