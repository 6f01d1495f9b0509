// Numbers in binary files, in either byte order.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <string>
#include <string_view>

namespace proj_ign {

/// The caller has checked that `bytes` reaches that far.
template <class Number>
Number number_at(std::string_view bytes, std::size_t offset, std::endian order) {
  std::array<char, sizeof(Number)> raw{};
  std::memcpy(raw.data(), bytes.data() + offset, raw.size());
  if (order != std::endian::native) std::reverse(raw.begin(), raw.end());
  return std::bit_cast<Number>(raw);
}

struct ByteWriter {
  std::endian order;
  std::string bytes;

  template <class Number>
  void put(Number number) {
    auto raw = std::bit_cast<std::array<char, sizeof(Number)>>(number);
    if (order != std::endian::native) std::reverse(raw.begin(), raw.end());
    bytes.append(raw.data(), raw.size());
  }
};

}  // namespace proj_ign
