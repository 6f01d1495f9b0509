#include "files/spool.h"

#include <algorithm>

namespace proj_ign {

void Spool::store() {
  if (!file_) file_.emplace(os::File::temporary());
  file_->write_at(stored_, last_);
  stored_ += last_.size();
  last_.clear();
}

void Spool::write_at(std::uint64_t offset, std::string_view bytes) {
  if (offset < stored_ && file_) {
    const std::string_view early = bytes.substr(0, stored_ - offset);
    file_->write_at(offset, early);
    bytes.remove_prefix(early.size());
    offset = stored_;
  }
  const std::string_view held = bytes.substr(0, size() - offset);
  last_.replace(offset - stored_, held.size(), held);
  append(bytes.substr(held.size()));
}

std::size_t Spool::read_at(std::uint64_t offset, char* bytes, std::size_t most) const {
  const std::size_t early =
      offset < stored_ && file_
          ? file_->read_at(offset, bytes, std::min<std::uint64_t>(most, stored_ - offset))
          : 0;
  offset += early;
  return offset < stored_ || offset >= size()
             ? early
             : early + last_.copy(bytes + early, most - early, offset - stored_);
}

std::string Spool::part(std::uint64_t offset, std::size_t most) const {
  std::string bytes(most, '\0');
  bytes.resize(read_at(offset, bytes.data(), most));
  return bytes;
}

}  // namespace proj_ign
