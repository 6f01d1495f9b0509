#include "points/layout/loose_positions.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "points/text/geometry_cell.h"

namespace proj_ign::points {
namespace {

bool is_like_coordinate(std::string_view number, double value, char mark, Geometry geometry) {
  return geometry == Geometry::geographic ? number.find(mark) != npos && number.size() - number.find(mark) > 3
                                          : std::abs(value) >= least_map_coordinate;
}

/// The first coordinate that closely follows the label of each axis.
std::array<std::optional<double>, 2> labelled_numbers_in(std::string_view line, Geometry geometry) {
  constexpr std::size_t reach = 40;
  constexpr std::size_t longest_label = 9;
  const auto is_letter = [](char letter) { return (letter | ' ') >= 'a' && (letter | ' ') <= 'z'; };
  std::array<std::optional<double>, 2> found;
  for (std::size_t begin = 0, end = 0; begin < line.size(); begin = end + 1) {
    for (end = begin; end < line.size() && is_letter(line[end]);) ++end;
    const bool may_be_label = end > begin && end - begin <= longest_label;
    const std::size_t axis = may_be_label ? axis_of_label(line.substr(begin, end - begin)) : found.size();
    for (std::size_t at = end;
         axis < found.size() && !found.at(axis) && at < std::min(end + reach, line.size()); ++at) {
      const std::string_view number = leading_number(line.substr(at));
      const char mark = number.find(',') != npos ? ',' : '.';
      const auto value = number.empty() ? std::nullopt : read_number(number, {mark});
      if (value && is_like_coordinate(number, *value, mark, geometry)) found.at(axis) = value;
      at += number.size();
    }
  }
  return found;
}

}  // namespace

bool has_loose_position(std::string_view text, const PointTest& fits, Geometry geometry) {
  for (const char mark : {'.', ','}) {
    std::optional<double> before;
    for (const char* at = text.data(); at < text.data() + text.size(); ++at) {
      double value = 0;
      const char* const end = is_digit(*at) || *at == '-'
                                  ? read_leading_number(at, text.data() + text.size(), mark, value)
                                  : nullptr;
      if (end == nullptr) continue;
      const bool is_like_one = is_like_coordinate({at, end}, value, mark, geometry);
      if (is_like_one && before && (fits({*before, value}) || fits({value, *before}))) return true;
      before = is_like_one ? std::optional{value} : std::nullopt;
      at = end - 1;
    }
  }
  return false;
}

std::optional<StackedPosition> stacked_position_in(std::string_view text, const PointTest& fits,
                                                   Geometry geometry) {
  std::array<std::optional<double>, 2> above;
  Records lines{text, {}};
  for (std::size_t number = 0; const auto line = lines.next(); ++number) {
    const auto own = labelled_numbers_in(line->text, geometry);
    const auto x = own[0] ? own[0] : above[0];
    const auto y = own[1] ? own[1] : above[1];
    const auto has_one = [](const auto& axes) { return axes[0].has_value() != axes[1].has_value(); };
    if (x && y && has_one(own) && has_one(above) && fits({*x, *y})) return {{{*x, *y}, number - 1}};
    above = own;
  }
  return std::nullopt;
}

}  // namespace proj_ign::points
