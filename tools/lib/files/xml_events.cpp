#include "files/xml_events.h"

#include <expat.h>

#include <algorithm>
#include <array>
#include <future>
#include <numeric>
#include <vector>

#include "files/remark.h"

namespace proj_ign {

/// What Expat has found in one block of the file.
struct XmlBlock {
  struct Event {
    XmlEvent::Kind kind;
    /// In the file.
    std::uint64_t offset;
    std::size_t length;
    /// In `letters`.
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
  explicit XmlParser(XmlEvents::Read read) : read_{std::move(read)} {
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
  using Kind = XmlEvent::Kind;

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
    const std::size_t most = std::clamp<std::size_t>(waiting, std::size_t{1} << 19U, max_token_bytes / 8);
    auto* bytes = static_cast<char*>(XML_GetBuffer(parser_.get(), static_cast<int>(most)));
    if (bytes == nullptr) throw std::bad_alloc{};
    const std::size_t size = read_(bytes, most);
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
    block_->events.push_back({Kind::end, offset(), length(), 0});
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

  XmlEvents::Read read_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate(nullptr),
                                                                       XML_ParserFree};
  XmlBlock* block_ = nullptr;
  std::uint64_t fed_ = 0;
  std::size_t depth_ = 0;
};

struct XmlEvents::State {
  explicit State(Read read) : parser{std::move(read)} {}

  XmlParser parser;
  std::array<XmlBlock, 2> blocks;
  std::size_t turn = 0;
  std::size_t taken = 0;
  XmlEvent event{};
  /// Last, so that it ends before what it uses.
  std::future<void> parsing;
};

XmlEvents::XmlEvents(Read read) : state_{std::make_unique<State>(std::move(read))} {}
XmlEvents::~XmlEvents() = default;

const XmlEvent* XmlEvents::next() {
  State& state = *state_;
  const XmlBlock* block = &state.blocks[state.turn];
  while (state.taken == block->events.size()) {
    if (block->failure) std::rethrow_exception(block->failure);
    if (block->is_last) return nullptr;
    state.turn = 1 - state.turn;
    state.parsing.valid() ? state.parsing.get() : state.parser.parse_into(state.blocks[state.turn]);
    block = &state.blocks[state.turn];
    state.taken = 0;
    state.event.letters = std::string_view{block->letters}.substr(0, 0);
    if (block->is_last || block->failure) continue;
    state.parsing = std::async(std::launch::async, [&state, other = 1 - state.turn] {
      state.parser.parse_into(state.blocks[other]);
    });
  }
  const XmlBlock::Event& found = block->events[state.taken++];
  const std::string_view before = state.event.letters;
  state.event = {found.kind, found.offset, found.length, {before.data() + before.size(), found.size}};
  return &state.event;
}

}  // namespace proj_ign
