// Lays a theme out on a page, in the equirectangular projection that is true at its middle latitude.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text.h"
#include "grids/theme.h"

namespace proj_ign::grids {
namespace {

using report::ink;
using report::paper;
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
  const std::string whole = printable(text);
  return cat(first_characters(whole, most), character_count(whole) > most ? "…" : "");
}

class ThemeMap {
 public:
  explicit ThemeMap(const Theme& theme) : theme_{theme}, box_{theme.box} {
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
    report::MapFrame{drawing_, map_, box_}.graticule();
    drawing_.labels.push_back({legend_, theme_.unit, Anchor::start, 12, true});
    legend_.y += 10;
    std::for_each(scale.rbegin(), scale.rend(),
                  [this](const ScaleClass& each) { draw_key(each.colour, each.label); });
    if (std::ranges::any_of(values, [](double value) { return std::isnan(value); }))
      draw_key(no_data_colour, tr("no data"));
    if (theme_.arrows && greatest > 0) draw_arrows(greatest, least);
    drawing_.width = left_margin + longest_side + legend_width;
    drawing_.height = std::max(map_.y + map_.height, static_cast<int>(legend_.y)) + bottom_margin;
    return std::move(drawing_);
  }

 private:
  /// From the map's own corner.
  std::optional<Pixel> sample_at(double x, double y) const {
    return theme_.sample(std::lerp(box_.west, box_.east, x / map_.width),
                         std::lerp(box_.north, box_.south, y / map_.height));
  }

  std::vector<double> sample_pixels() const {
    std::vector<double> values;
    for (int y = 0; y < map_.height; ++y) {
      for (int x = 0; x < map_.width; ++x)
        values.push_back(sample_at(x + 0.5, y + 0.5).value_or(Pixel{std::nan("")}).value);
    }
    return values;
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
  Drawing::Rectangle map_;
  /// Where the next entry of the legend goes.
  Point legend_{};
  Drawing drawing_;
};

}  // namespace

std::optional<Drawing> draw_map(const Theme& theme, const std::string& title) {
  return ThemeMap{theme}.draw(title);
}

}  // namespace proj_ign::grids
