// A picture, ready for either output. Lengths are in pixels, from the top left corner.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace proj_ign::report {

/// 0xRRGGBB
using Colour = std::uint32_t;

inline constexpr Colour paper = 0xFFFFFF;
inline constexpr Colour ink = 0x222222;

/// Painted in the order of its members, on paper.
struct Drawing {
  struct Point {
    double x;
    double y;
  };
  struct Rectangle {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;
  };
  struct Swatch {
    Rectangle area;
    Colour colour;
  };
  struct Line {
    std::vector<Point> points;
    Colour colour = ink;
    double opacity = 1;
    double width = 1;
  };
  struct Dots {
    std::vector<Point> points;
    Colour colour;
    double size;
  };
  enum class Anchor : std::uint8_t { start, middle, end };
  struct Label {
    /// On the baseline.
    Point at;
    /// Valid UTF-8.
    std::string text;
    Anchor anchor = Anchor::start;
    double size = 12;
    bool bold = false;
  };

  int width = 0;
  int height = 0;
  Rectangle image;
  /// Of the image, row by row.
  std::vector<Colour> pixels;
  std::vector<Swatch> swatches;
  std::vector<Line> lines;
  std::vector<Dots> dots;
  std::vector<Label> labels;
};

/// An svg element. `image_png` is the drawing's image alone, if it has one.
std::string to_svg(const Drawing& drawing, const std::string& image_png = {});

}  // namespace proj_ign::report
