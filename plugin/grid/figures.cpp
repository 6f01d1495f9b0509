#include "grid/figures.h"

#include <algorithm>
#include <limits>

#include "grid/bytes.h"

namespace proj_ign {

std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return hash;
}

std::string fingerprint(const Grid& grid) {
  ByteWriter figures{std::endian::little};
  for (const double value : grid.values) {
    figures.put<std::int64_t>(is_plausible(value) ? std::llround(value * 1e5) : INT64_MIN);
  }
  std::uint64_t hash = checksum(figures.bytes);
  std::string digits(16, '0');
  for (std::size_t i = digits.size(); i-- > 0; hash >>= 4U) digits[i] = "0123456789abcdef"[hash & 15U];
  return digits;
}

void recover_decimals(std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::fmax(largest, std::abs(value));
  // Once the last decimal is finer than float32, several figures share one float and any value would pass.
  const double spacing = largest * std::numeric_limits<float>::epsilon();
  for (const double scale : {1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6}) {
    if (scale * spacing >= 1) return;
    const auto figure = [scale](double value) { return std::round(value * scale) / scale; };
    if (std::ranges::all_of(values, [&](double value) {
          return std::isnan(value) || static_cast<double>(static_cast<float>(figure(value))) == value;
        })) {
      std::ranges::transform(values, values.begin(), figure);
      return;
    }
  }
}

}  // namespace proj_ign
