// Lays a theme out on a page, in the equirectangular projection that is true at its middle latitude.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text.h"
#include "grid/plot/theme.h"

namespace proj_ign {
namespace {

using Anchor = Drawing::Anchor;
using Point = Drawing::Point;

constexpr int longest_side = 640;
constexpr int shortest_side = 120;
constexpr int left_margin = 70;
constexpr int top_margin = 66;
constexpr int bottom_margin = 34;
constexpr int legend_width = 170;
constexpr int legend_row = 20;
constexpr int arrow_spacing = 32;
constexpr Colour no_data_colour = 0xDDDDDD;

/// At most this many characters of any text.
std::string shortened(std::string_view text, std::size_t most) {
  std::string out;
  for (const char byte : printable(text)) {
    const bool starts_character = (byte & 0xC0) != 0x80;
    if (starts_character && most-- == 0) return out + "…";
    out += byte;
  }
  return out;
}

class Page {
 public:
  explicit Page(const Theme& theme) : theme_{theme}, box_{theme.box} {
    const double middle = Angle::from_degrees((box_.south + box_.north) / 2).radians();
    const double aspect =
        (box_.east - box_.west) * std::max(std::cos(middle), 0.05) / (box_.north - box_.south);
    const auto side = [](double share) {
      return static_cast<int>(std::clamp<double>(longest_side * share, shortest_side, longest_side));
    };
    map_ = {left_margin, top_margin, side(aspect), side(1 / aspect)};
    legend_ = {map_.x + map_.width + 30.0, top_margin + 10.0};
  }

  std::optional<Drawing> draw(const std::string& title) {
    const std::vector<double> values = sample_pixels();
    double least = HUGE_VAL;
    double greatest = -HUGE_VAL;
    for (const double value : values) {
      least = std::fmin(least, value);
      greatest = std::fmax(greatest, value);
    }
    if (least > greatest) return std::nullopt;
    const Scale scale = theme_.scale(least, greatest);
    drawing_.image = map_;
    for (const double value : values)
      drawing_.pixels.push_back(std::isnan(value) ? no_data_colour : class_of(scale, value).colour);

    drawing_.labels.push_back({{left_margin, 28}, shortened(title, 76), Anchor::start, 15, true});
    drawing_.labels.push_back({{left_margin, 50}, theme_.subject, Anchor::start, 13});
    draw_graticule();
    drawing_.labels.push_back({legend_, theme_.unit, Anchor::start, 12, true});
    legend_.y += 10;
    std::for_each(scale.rbegin(), scale.rend(),
                  [this](const ScaleClass& each) { draw_key(each.colour, each.label); });
    if (std::ranges::any_of(values, [](double value) { return std::isnan(value); }))
      draw_key(no_data_colour, "no data");
    if (theme_.arrows && greatest > 0) draw_arrows(greatest, least);
    drawing_.width = left_margin + longest_side + legend_width;
    drawing_.height = std::max(map_.y + map_.height, static_cast<int>(legend_.y)) + bottom_margin;
    return std::move(drawing_);
  }

 private:
  /// From the map's own corner.
  std::optional<Sample> sample_at(double x, double y) const {
    return theme_.sample(std::lerp(box_.west, box_.east, x / map_.width),
                         std::lerp(box_.north, box_.south, y / map_.height));
  }

  std::vector<double> sample_pixels() const {
    std::vector<double> values;
    for (int y = 0; y < map_.height; ++y) {
      for (int x = 0; x < map_.width; ++x)
        values.push_back(sample_at(x + 0.5, y + 0.5).value_or(Sample{std::nan("")}).value);
    }
    return values;
  }

  /// Calls `mark` with the share of the way and the label of each round angle, `room` pixels apart or more.
  template <class Mark>
  static void ticks(double low, double high, int pixels, double room, std::string_view sides, Mark mark) {
    const double step = round_step((high - low) * room / pixels);
    for (auto i = std::llround(std::ceil(low / step - 1e-6)); static_cast<double>(i) <= high / step + 1e-6;
         ++i) {
      const double angle = static_cast<double>(i) * step;
      const double named = std::remainder(angle, 360);
      mark((angle - low) / (high - low),
           cat(rounded(std::abs(named), 9), "°", named == 0 ? "" : sides.substr(named < 0 ? 0 : 1, 1)));
    }
  }

  void draw_graticule() {
    // Lines run through the middle of a pixel, to be sharp.
    const double left = map_.x - 0.5;
    const double top = map_.y - 0.5;
    const double right = left + map_.width + 1;
    const double bottom = top + map_.height + 1;
    ticks(box_.west, box_.east, map_.width, 70, "WE", [&](double share, const std::string& label) {
      const double x = left + std::round(share * (right - left));
      drawing_.lines.push_back({{{x, top}, {x, bottom + 5}}, ink, 0.3});
      drawing_.labels.push_back({{x, bottom + 19}, label, Anchor::middle});
    });
    ticks(box_.south, box_.north, map_.height, 55, "SN", [&](double share, const std::string& label) {
      const double y = bottom - std::round(share * (bottom - top));
      drawing_.lines.push_back({{{left - 5, y}, {right, y}}, ink, 0.3});
      drawing_.labels.push_back({{left - 8, y + 4}, label, Anchor::end});
    });
    drawing_.lines.push_back({{{left, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}}});
  }

  void draw_key(Colour colour, const std::string& label) {
    drawing_.swatches.push_back(
        {{static_cast<int>(legend_.x), static_cast<int>(legend_.y), 22, legend_row - 1}, colour});
    drawing_.labels.push_back({{legend_.x + 30, legend_.y + 14}, label});
    legend_.y += legend_row;
  }

  void draw_arrow(Point middle, double east, double north, Colour colour) {
    const double length = std::hypot(east, north);
    if (length < 1) return;
    const Point tip{middle.x + east / 2, middle.y - north / 2};
    const double head = std::min(4.0, length / 2) / length;
    const auto barb = [&](double side) {
      return Point{tip.x - head * (east + side * north), tip.y + head * (north - side * east)};
    };
    drawing_.lines.push_back({{{tip.x - east, tip.y + north}, tip}, colour});
    drawing_.lines.push_back({{barb(-0.5), tip, barb(0.5)}, colour});
  }

  void draw_arrows(double greatest, double least) {
    const double pixels_per_unit = (arrow_spacing - 4) / greatest;
    for (int y = arrow_spacing / 2; y + arrow_spacing / 2 <= map_.height; y += arrow_spacing) {
      for (int x = arrow_spacing / 2; x + arrow_spacing / 2 <= map_.width; x += arrow_spacing) {
        const auto sample = sample_at(x, y);
        if (!sample) continue;
        const bool on_dark = sample->value < std::midpoint(least, greatest);
        draw_arrow({0.5 + map_.x + x, 0.5 + map_.y + y}, sample->east * pixels_per_unit,
                   sample->north * pixels_per_unit, on_dark ? paper : ink);
      }
    }
    const double length = round_step(greatest / 2.5);
    draw_arrow({legend_.x + 11, legend_.y + 20.5}, length * pixels_per_unit, 0, ink);
    drawing_.labels.push_back({{legend_.x + 30, legend_.y + 24}, cat(rounded(length, 9), " m")});
    legend_.y += legend_row;
  }

  const Theme& theme_;
  Box box_;
  Drawing::Area map_;
  /// Where the next entry of the legend goes.
  Point legend_{};
  Drawing drawing_;
};

}  // namespace

std::optional<Drawing> draw_map(const Theme& theme, const std::string& title) {
  return Page{theme}.draw(title);
}

}  // namespace proj_ign
