#include "report/checksum.h"

#include <nettle/sha2.h>

#include <cstdint>

#include "base/os.h"
#include "base/text.h"

namespace proj_ign::report {

Sha256::Sha256() : state_{std::make_shared<sha256_ctx>()} { sha256_init(state_.get()); }

void Sha256::add(std::string_view bytes) {
  sha256_update(state_.get(), bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
}

std::string Sha256::text() const {
  sha256_ctx copy = *state_;
  std::string digest(SHA256_DIGEST_SIZE, '\0');
  sha256_digest(&copy, digest.size(), reinterpret_cast<std::uint8_t*>(digest.data()));
  return hexadecimal(digest);
}

std::string Sha256::of(const std::filesystem::path& file) {
  const os::File input = os::File::to_read(file);
  Sha256 sum;
  std::string block(std::size_t{1} << 18U, '\0');
  while (const std::size_t size = input.read(block.data(), block.size())) sum.add({block.data(), size});
  return sum.text();
}

}  // namespace proj_ign::report
