#include "files/edits.h"

#include <array>
#include <utility>

#include "files/binary.h"
#include "files/remark.h"

namespace proj_ign {
namespace {

class BufferedReader {
 public:
  explicit BufferedReader(const Edits::Read& read) : read_{read} {}

  /// Fewer only at the end. Valid until the next call.
  std::string_view take(std::size_t size) {
    if (buffer_.size() - taken_ < size) {
      buffer_.erase(0, std::exchange(taken_, 0));
      const std::size_t kept = buffer_.size();
      buffer_.resize(std::max(size, block_size));
      buffer_.resize(kept + read_(buffer_.data() + kept, buffer_.size() - kept));
    }
    const std::string_view bytes = std::string_view{buffer_}.substr(taken_, size);
    taken_ += bytes.size();
    return bytes;
  }

  void copy(std::uint64_t size, const Edits::Write& write) {
    for (std::string_view bytes;
         size > 0 && !(bytes = take(std::min<std::uint64_t>(size, block_size))).empty(); size -= bytes.size())
      write(bytes);
  }

 private:
  static constexpr std::size_t block_size = std::size_t{1} << 17U;

  const Edits::Read& read_;
  std::string buffer_;
  std::size_t taken_ = 0;
};

/// Its two ends, its kind and the size of its text.
using EditHead = std::array<std::uint64_t, 4>;

}  // namespace

Edits::Read reading(const Spool& spool) {
  return [&spool, offset = std::uint64_t{0}](char* bytes, std::size_t most) mutable {
    const std::size_t size = spool.read_at(offset, bytes, most);
    offset += size;
    return size;
  };
}

void Edits::add(const Edit& edit) {
  if (edit.end - edit.begin > max_token_bytes) refuse_token();
  const auto head = std::bit_cast<std::array<char, sizeof(EditHead)>>(
      EditHead{edit.begin, edit.end, edit.kind, edit.text.size()});
  spool_.append({head.data(), head.size()});
  spool_.append(edit.text);
}

void Edits::for_each(const std::function<void(const Edit&)>& take) const {
  const Read read = reading(spool_);
  BufferedReader edits{read};
  for (std::string_view head; !(head = edits.take(sizeof(EditHead))).empty();) {
    const auto [begin, end, kind, size] = load<EditHead>(head.data(), std::endian::native);
    take({begin, end, kind, edits.take(size)});
  }
}

void Edits::apply(const Read& read, const Write& write, const Rewrite& rewrite) const {
  BufferedReader source{read};
  std::uint64_t done = 0;
  for_each([&](const Edit& edit) {
    if (edit.begin < done) refuse_damaged(tr("its cells are not in order"));
    source.copy(edit.begin - done, write);
    const std::string_view old = source.take(edit.end - edit.begin);
    edit.kind == 0 ? write(edit.text) : write(rewrite(edit, old));
    done = edit.end;
  });
  source.copy(UINT64_MAX, write);
}

}  // namespace proj_ign
