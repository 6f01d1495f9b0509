#include "datasets/editing/xml_reader.h"

#include <expat.h>

#include <future>
#include <memory>
#include <numeric>
#include <vector>

#include "datasets/remark.h"

namespace proj_ign::datasets {
namespace {

/// What Expat has found in one block of the file.
struct XmlBlock {
  struct Event {
    enum class Kind : std::uint8_t { start, end, text } kind;
    /// In the file.
    std::uint64_t offset;
    std::size_t length;
    /// In `letters`. A tag has its name, then the name and the value of each attribute, each ended by a zero.
    std::size_t size;
  };
  std::vector<Event> events;
  std::string letters;
  /// It comes after the events.
  std::exception_ptr failure;
  bool is_last = false;
};

class XmlParser {
 public:
  explicit XmlParser(const std::filesystem::path& path) : file_{os::File::to_read(path)} {
    if (!parser_) throw std::bad_alloc{};
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          handle(self, [&](XmlParser& parser) { parser.start(name, attributes); });
        },
        [](void* self, const char*) { handle(self, [](XmlParser& parser) { parser.end(); }); });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* letters, int size) {
      handle(self, [&](XmlParser& parser) { parser.text({letters, static_cast<std::size_t>(size)}); });
    });
    XML_SetEntityDeclHandler(parser_.get(),
                             [](void* self, const char*, int, const char*, int, const char*, const char*,
                                const char*, const char*) { handle(self, refuse_entity); });
    // A default would give an element a system that is not written in its tag.
    XML_SetAttlistDeclHandler(parser_.get(),
                              [](void* self, const char*, const char*, const char*, const char* value, int) {
                                if (value != nullptr) handle(self, refuse_entity);
                              });
    // The bytes of texts are copied, so any encoding of one byte may pass for Latin-1.
    XML_SetUnknownEncodingHandler(
        parser_.get(),
        [](void*, const char*, XML_Encoding* encoding) -> int {
          std::iota(std::begin(encoding->map), std::end(encoding->map), 0);
          return XML_STATUS_OK;
        },
        nullptr);
  }
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;

  void parse_into(XmlBlock& block) {
    block_ = &block;
    block.events.clear();
    block.letters.clear();
    handle(this, [](XmlParser& parser) { parser.parse(); });
  }

 private:
  using Kind = XmlBlock::Event::Kind;

  /// No exception may pass through Expat.
  template <class Action>
  static void handle(void* self, Action action) {
    auto& parser = *static_cast<XmlParser*>(self);
    try {
      if (!parser.block_->failure) action(parser);
    } catch (...) {
      parser.block_->failure = std::current_exception();
      XML_StopParser(parser.parser_.get(), XML_FALSE);
    }
  }
  static void refuse_entity(XmlParser& /*parser*/) {
    throw DatasetError{"limit", tr("it declares XML entities, and the limit is none")};
  }

  std::uint64_t offset() const {
    return static_cast<std::uint64_t>(std::max<XML_Index>(XML_GetCurrentByteIndex(parser_.get()), 0));
  }
  std::size_t length() const { return static_cast<std::size_t>(XML_GetCurrentByteCount(parser_.get())); }

  void parse() {
    // Expat reads an unfinished tag again with each block, so the blocks grow with it.
    const std::uint64_t waiting = fed_ - std::min(fed_, offset());
    if (waiting > max_token_bytes) refuse_token();
    const std::size_t most =
        std::clamp<std::size_t>(waiting, 2 * SourceFile::block_size, max_token_bytes / 8);
    auto* bytes = static_cast<char*>(XML_GetBuffer(parser_.get(), static_cast<int>(most)));
    if (bytes == nullptr) throw std::bad_alloc{};
    const std::size_t size = file_.read_at(fed_, bytes, most);
    fed_ += size;
    block_->is_last = size < most;
    if (XML_ParseBuffer(parser_.get(), static_cast<int>(size), block_->is_last ? 1 : 0) != XML_STATUS_OK &&
        !block_->failure)
      refuse_line(XML_GetCurrentLineNumber(parser_.get()), XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

  void start(const char* name, const char** attributes) {
    if (++depth_ > max_depth) refuse_depth();
    if (length() > max_token_bytes) refuse_token();
    std::string& letters = block_->letters;
    const std::size_t before = letters.size();
    for (const char* word = name; word != nullptr; word = *attributes++)
      letters.append(word, std::strlen(word) + 1);
    block_->events.push_back({Kind::start, offset(), length(), letters.size() - before});
  }

  void end() {
    --depth_;
    block_->events.push_back({Kind::end, offset(), 0, 0});
  }

  void text(std::string_view letters) {
    const XmlBlock::Event event{Kind::text, offset(), length(), letters.size()};
    block_->letters += letters;
    // Expat gives each line apart.
    XmlBlock::Event* last = block_->events.empty() ? nullptr : &block_->events.back();
    if (last != nullptr && last->kind == Kind::text && last->length == last->size &&
        event.length == event.size && last->offset + last->length == event.offset) {
      last->length = last->size += event.size;
    } else {
      block_->events.push_back(event);
    }
  }

  os::File file_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate(nullptr),
                                                                       XML_ParserFree};
  XmlBlock* block_ = nullptr;
  std::uint64_t fed_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

void XmlReader::read() {
  using Kind = XmlBlock::Event::Kind;
  refuse_utf16(path_);
  XmlParser parser{path_};
  std::array<XmlBlock, 2> blocks;
  std::vector<const char*> attributes;
  parser.parse_into(blocks[0]);
  for (std::size_t turn = 0;; turn = 1 - turn) {
    const XmlBlock& block = blocks.at(turn);
    std::future<void> parsing;
    if (!block.is_last && !block.failure)
      parsing = std::async(std::launch::async, [&] { parser.parse_into(blocks.at(1 - turn)); });
    const char* letters = block.letters.data();
    for (const XmlBlock::Event& event : block.events) {
      offset_ = event.offset;
      length_ = event.length;
      if (event.kind == Kind::start) {
        const std::string_view name = letters;
        attributes.clear();
        for (const char* word = letters + name.size() + 1; word != letters + event.size;
             word += std::strlen(word) + 1)
          attributes.push_back(word);
        attributes.push_back(nullptr);
        start(name, attributes.data());
      } else if (event.kind == Kind::end) {
        end();
      } else {
        text({letters, event.size}, event.size == event.length ? std::optional{event.offset} : std::nullopt);
      }
      letters += event.size;
    }
    if (block.failure) std::rethrow_exception(block.failure);
    if (block.is_last) return;
    parsing.get();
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
