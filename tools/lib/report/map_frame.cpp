#include "report/map_frame.h"

#include <array>
#include <cmath>

#include "base/text.h"
#include "base/wording.h"
#include "geodesy/coordinates.h"
#include "report/departments.h"

namespace proj_ign::report {
namespace {

using Anchor = Drawing::Anchor;
using Point = Drawing::Point;

constexpr double metres_per_degree = 111'200;

/// Calls `mark` with the share of the way and the label of each round angle, `room` pixels apart or more.
template <class Mark>
void ticks(double low, double high, int pixels, double room, std::string_view sides, Mark mark) {
  const double step = round_step((high - low) * room / pixels);
  for (auto i = std::llround(std::ceil(low / step - 1e-6)); static_cast<double>(i) <= high / step + 1e-6;
       ++i) {
    const double angle = static_cast<double>(i) * step;
    const double named = std::remainder(angle, 360);
    mark((angle - low) / (high - low),
         cat(rounded(std::abs(named), 9), "°", named == 0 ? "" : sides.substr(named < 0 ? 0 : 1, 1)));
  }
}

/// The shares of the way from `a` to `b` between which it is in the box; the first is the larger if it never
/// is.
std::pair<double, double> part_inside(Point a, Point b, const Box& box) {
  std::pair inside{0.0, 1.0};
  for (const auto& [start, end, low, high] :
       {std::array{a.x, b.x, box.west, box.east}, {a.y, b.y, box.south, box.north}}) {
    if (start == end) {
      if (start < low || start > high) return {1, 0};
      continue;
    }
    const double one = (low - start) / (end - start);
    const double other = (high - start) / (end - start);
    inside = {std::max(inside.first, std::min(one, other)), std::min(inside.second, std::max(one, other))};
  }
  return inside;
}

}  // namespace

double round_step(double size) {
  const double power = std::pow(10, std::floor(std::log10(size)));
  for (const double factor : {1, 2, 5}) {
    if (size <= factor * power * (1 + 1e-9)) return factor * power;
  }
  return 10 * power;
}

MapFrame MapFrame::around(Drawing& drawing, const Drawing::Rectangle& rectangle, const Box& subject) {
  const Point middle{(subject.west + subject.east) / 2, (subject.south + subject.north) / 2};
  const double squeeze = std::max(0.1, std::cos(Angle::from_degrees(middle.y).radians()));
  const double degrees_per_pixel = 1.2 * std::max({(subject.east - subject.west) * squeeze / rectangle.width,
                                                   (subject.north - subject.south) / rectangle.height,
                                                   100 / metres_per_degree / rectangle.height});
  const Point half{degrees_per_pixel * rectangle.width / squeeze / 2,
                   degrees_per_pixel * rectangle.height / 2};
  return {drawing, rectangle, {middle.x - half.x, middle.y - half.y, middle.x + half.x, middle.y + half.y}};
}

Point MapFrame::pixel_of(Point place) const {
  return {rectangle_.x + (place.x - box_.west) / (box_.east - box_.west) * rectangle_.width,
          rectangle_.y + (box_.north - place.y) / (box_.north - box_.south) * rectangle_.height};
}

void MapFrame::graticule() const {
  // Lines run through the middle of a pixel, to be sharp.
  const double left = rectangle_.x - 0.5;
  const double top = rectangle_.y - 0.5;
  const double right = left + rectangle_.width + 1;
  const double bottom = top + rectangle_.height + 1;
  ticks(box_.west, box_.east, rectangle_.width, 70, "WE", [&](double share, const std::string& label) {
    const double x = left + std::round(share * (right - left));
    drawing_.lines.push_back({{{x, top}, {x, bottom + 5}}, ink, 0.3});
    drawing_.labels.push_back({{x, bottom + 19}, label, Anchor::middle});
  });
  ticks(box_.south, box_.north, rectangle_.height, 55, "SN", [&](double share, const std::string& label) {
    const double y = bottom - std::round(share * (bottom - top));
    drawing_.lines.push_back({{{left - 5, y}, {right, y}}, ink, 0.3});
    drawing_.labels.push_back({{left - 8, y + 4}, label, Anchor::end});
  });
  drawing_.lines.push_back({{{left, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}}});
}

void MapFrame::scale_bar() const {
  const double metres_per_pixel = (box_.north - box_.south) * metres_per_degree / rectangle_.height;
  const double metres = round_step(40 * metres_per_pixel);
  const Point end{rectangle_.x + rectangle_.width - 10.5, rectangle_.y + 22.5};
  const double start = end.x - metres / metres_per_pixel;
  drawing_.lines.push_back({{{start, end.y - 4}, {start, end.y}, end, {end.x, end.y - 4}}});
  drawing_.labels.push_back(
      {{end.x, end.y - 8},
       metres >= 1000 ? cat(rounded(metres / 1000, 0), " km") : cat(rounded(metres, 0), " m"),
       Anchor::end});
}

void MapFrame::land() const {
  constexpr double least_height = 0.25;  // degrees
  if (box_.north - box_.south < least_height) return;
  const double two_pixels = 2 * (box_.north - box_.south) / rectangle_.height;
  for (const Department& department : departments()) {
    for (const auto& ring : department.rings) {
      std::vector<Point> thinned{ring.front()};
      for (const Point& place : ring) {
        if (std::hypot(place.x - thinned.back().x, place.y - thinned.back().y) > two_pixels)
          thinned.push_back(place);
      }
      thinned.push_back(ring.back());
      line(thinned, 0x9A9184, 0.6);
    }
  }
}

void MapFrame::line(std::span<const Point> places, Colour colour, double width) const {
  bool goes_on = false;
  for (std::size_t i = 1; i < places.size(); ++i) {
    const Point a = places[i - 1];
    const Point b = places[i];
    const auto [first, last] = part_inside(a, b, box_);
    const auto at = [&](double share) {
      return pixel_of({std::lerp(a.x, b.x, share), std::lerp(a.y, b.y, share)});
    };
    if (first <= last) {
      if (!goes_on) drawing_.lines.push_back({{at(first)}, colour, 1, width});
      drawing_.lines.back().points.push_back(at(last));
    }
    goes_on = first <= last && last == 1;
  }
}

void MapFrame::outline(const Box& box, Colour colour, double width) const {
  line(std::array<Point, 5>{{{box.west, box.south},
                             {box.east, box.south},
                             {box.east, box.north},
                             {box.west, box.north},
                             {box.west, box.south}}},
       colour, width);
}

void MapFrame::dots(std::span<const Point> places, Colour colour, double size) const {
  Drawing::Dots& dots = drawing_.dots.emplace_back(Drawing::Dots{{}, colour, size});
  for (const Point& place : places) {
    if (box_.contains(place.x, place.y)) dots.points.push_back(pixel_of(place));
  }
}

void MapFrame::crosses(std::span<const Point> places, Colour colour) const {
  for (const Point& place : places) {
    if (!box_.contains(place.x, place.y)) continue;
    const auto [x, y] = pixel_of(place);
    drawing_.lines.push_back(
        {{{x - 3, y - 3}, {x + 3, y + 3}, {x, y}, {x + 3, y - 3}, {x - 3, y + 3}}, colour, 1, 1.5});
  }
}

}  // namespace proj_ign::report
