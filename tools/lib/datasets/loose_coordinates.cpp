#include "datasets/loose_coordinates.h"

#include <charconv>

#include "datasets/editing/files.h"
#include "route/fits.h"

namespace proj_ign::datasets {
namespace {

constexpr std::string_view number_letters = "0123456789.-";

/// The first two numbers, if they are near the start and near each other.
std::optional<Vec3> first_pair(std::string_view text) {
  constexpr std::size_t max_gap = 40;
  std::array<double, 2> pair{};
  for (double& value : pair) {
    const std::size_t start = text.substr(0, max_gap).find_first_of(number_letters);
    if (start == npos) return std::nullopt;
    const std::string_view word =
        text.substr(start, text.substr(start, max_gap).find_first_not_of(number_letters));
    const auto number = parse_number(word.substr(0, max_gap));
    if (!number) return std::nullopt;
    value = *number;
    text.remove_prefix(start + word.size());
  }
  return Vec3{pair[0], pair[1]};
}

/// Of little-endian WKB, or of PostGIS's own form.
std::optional<Vec3> first_vertex_in_hex(std::string_view text) {
  std::string bytes;
  unsigned char byte = 0;
  for (; bytes.size() < 64 && text.size() > 1 &&
         std::from_chars(text.data(), text.data() + 2, byte, 16).ptr == text.data() + 2;
       text.remove_prefix(2))
    bytes += static_cast<char>(byte);
  for (std::size_t at = 0; at + 21 <= bytes.size() && bytes[at] == 1;) {
    const auto code = load<std::uint32_t>(&bytes[at + 1]);
    const std::uint32_t type = (code & 0xFFFFU) % 1000;
    if (type < 1 || type > 7) break;
    // The type, maybe a system, then the counts of parts, of rings or of vertices.
    at += 5 + ((code & 0x2000'0000U) != 0 ? 4 : 0) + (type == 1 ? 0 : type == 3 ? 8 : 4);
    if (type <= 3 && at + 16 <= bytes.size())
      return Vec3{load<double>(&bytes[at]), load<double>(&bytes[at + 8])};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Vec3> position_in_value(std::string_view text) {
  if (text.size() < 7) return std::nullopt;
  if (text.starts_with("010")) return first_vertex_in_hex(text);
  if (text.back() == ')' && text.find('(') < 50) return first_pair(text.substr(text.find('(')));
  const bool is_pair = text.size() < 80 && text.find_first_not_of("0123456789.-,; []") == npos;
  return is_pair ? first_pair(text) : std::nullopt;
}

std::vector<Layer> loose_coordinates_in(std::string_view text) {
  const std::string small = lower(text);
  route::Fits fits;
  for (const std::string_view mark :
       {"point", "linestring", "polygon", "\"coordinates\"", "\"x\"", " x=\"", "<x>", "'010"}) {
    for (std::size_t at = 0; (at = small.find(mark, at)) != npos; ++at) {
      const std::string_view rest = std::string_view{small}.substr(at + mark.size());
      if (mark[0] >= 'a' && rest.substr(0, 6).find('(') == npos) continue;
      const auto position =
          mark == "'010" ? first_vertex_in_hex(std::string_view{small}.substr(at + 1)) : first_pair(rest);
      if (!position || !has_size_of_map_coordinates(*position) || fits.of(*position).empty()) continue;
      return {{.kind = LayerKind::table,
               .extent = Box{position->x, position->y, position->x, position->y},
               .obstacle = tr("it holds coordinates, such as {point}, in a form that is not converted: save "
                              "them as a layer or as CSV",
                              {{"point", cat(position->x, ' ', position->y)}})}};
    }
  }
  return {};
}

}  // namespace proj_ign::datasets
