// Written here rather than by Cairo, which would turn the labels into outlines.
#include <array>

#include "base/text.h"
#include "report/drawing.h"
#include "report/markup.h"

namespace proj_ign::report {
namespace {

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string out;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < 3; ++i)
      bits = bits << 8U | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
    for (std::size_t i = 0; i < 4; ++i) out += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63U] : '=';
  }
  return out;
}

std::string css(Colour colour) {
  return cat("rgb(", colour >> 16U, ',', colour >> 8U & 0xFFU, ',', colour & 0xFFU, ')');
}

std::string placed(const Drawing::Rectangle& area) {
  return cat("x='", area.x, "' y='", area.y, "' width='", area.width, "' height='", area.height, '\'');
}

}  // namespace

std::string to_svg(const Drawing& drawing, const std::string& image_png) {
  std::string svg =
      cat("<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' width='",
          drawing.width, "' height='", drawing.height, "' viewBox='0 0 ", drawing.width, ' ', drawing.height,
          "' font-family='DejaVu Sans, sans-serif' fill='", css(ink), "'>\n");
  svg += cat("<rect width='", drawing.width, "' height='", drawing.height, "' fill='", css(paper), "'/>\n");
  if (!image_png.empty())
    svg += cat("<image ", placed(drawing.image), " xlink:href='data:image/png;base64,", base64(image_png),
               "'/>\n");
  for (const auto& [area, colour] : drawing.swatches)
    svg += cat("<rect ", placed(area), " fill='", css(colour), "'/>\n");
  for (const Drawing::Line& line : drawing.lines) {
    svg += cat("<polyline fill='none' stroke='", css(line.colour), "' stroke-opacity='", line.opacity,
               "' stroke-width='", line.width, "' points='");
    for (const auto& [x, y] : line.points) svg += cat(rounded(x, 1), ',', rounded(y, 1), ' ');
    svg.back() = '\'';
    svg += "/>\n";
  }
  for (const auto& [points, colour, size] : drawing.dots) {
    svg += cat("<path stroke-linecap='round' stroke='", css(colour), "' stroke-width='", size, "' d='");
    for (const auto& [x, y] : points) svg += cat('M', rounded(x, 1), ' ', rounded(y, 1), "h0");
    svg += "'/>\n";
  }
  for (const Drawing::Label& label : drawing.labels) {
    svg += cat("<text x='", rounded(label.at.x, 1), "' y='", rounded(label.at.y, 1), "' font-size='",
               label.size, "' text-anchor='",
               std::array{"start", "middle", "end"}.at(static_cast<std::size_t>(label.anchor)),
               label.bold ? "' font-weight='bold'>" : "'>", xml_text(label.text), "</text>\n");
  }
  return svg + "</svg>\n";
}

}  // namespace proj_ign::report
