#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace proj_ign {

/// A number in a binary file.
template <class Value>
Value load(const char* at, std::endian order = std::endian::little) {
  std::array<char, sizeof(Value)> bytes{};
  std::memcpy(bytes.data(), at, bytes.size());
  if (order != std::endian::native) std::ranges::reverse(bytes);
  return std::bit_cast<Value>(bytes);
}

template <class Value>
void store(char* at, Value value, std::endian order = std::endian::little) {
  auto bytes = std::bit_cast<std::array<char, sizeof(Value)>>(value);
  if (order != std::endian::native) std::ranges::reverse(bytes);
  std::memcpy(at, bytes.data(), bytes.size());
}

}  // namespace proj_ign
