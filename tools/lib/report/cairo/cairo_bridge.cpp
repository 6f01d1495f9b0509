// A drawing as PNG.
#include <cairo.h>

#include <memory>

#include "base/error.h"
#include "report/png.h"

namespace proj_ign::report {
namespace {

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

void use(cairo_t* pen, Colour colour, double opacity = 1) {
  const auto channel = [colour](unsigned shift) { return (colour >> shift & 0xFFU) / 255.0; };
  cairo_set_source_rgba(pen, channel(16), channel(8), channel(0), opacity);
}

void paint_image(cairo_t* pen, const Drawing& drawing) {
  const Drawing::Rectangle& area = drawing.image;
  std::vector<Colour> pixels = drawing.pixels;
  const Surface image{
      cairo_image_surface_create_for_data(reinterpret_cast<unsigned char*>(pixels.data()), CAIRO_FORMAT_RGB24,
                                          area.width, area.height, area.width * 4),
      cairo_surface_destroy};
  cairo_set_source_surface(pen, image.get(), area.x, area.y);
  cairo_paint(pen);
  cairo_surface_finish(image.get());
}

void write_label(cairo_t* pen, const Drawing::Label& label) {
  cairo_select_font_face(pen, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                         label.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(pen, label.size);
  cairo_text_extents_t extents{};
  cairo_text_extents(pen, label.text.c_str(), &extents);
  cairo_move_to(pen, label.at.x - extents.x_advance * static_cast<int>(label.anchor) / 2, label.at.y);
  cairo_show_text(pen, label.text.c_str());
}

std::string png(const Drawing& drawing) {
  const Surface surface{cairo_image_surface_create(CAIRO_FORMAT_RGB24, drawing.width, drawing.height),
                        cairo_surface_destroy};
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> owner{cairo_create(surface.get()), cairo_destroy};
  cairo_t* pen = owner.get();
  use(pen, paper);
  cairo_paint(pen);
  paint_image(pen, drawing);
  for (const auto& [area, colour] : drawing.swatches) {
    use(pen, colour);
    cairo_rectangle(pen, area.x, area.y, area.width, area.height);
    cairo_fill(pen);
  }
  cairo_set_line_width(pen, 1);
  for (const Drawing::Line& line : drawing.lines) {
    use(pen, line.colour, line.opacity);
    for (const auto& [x, y] : line.points) cairo_line_to(pen, x, y);
    cairo_stroke(pen);
  }
  use(pen, ink);
  // The desktop's own setting may colour the edges of letters, which suits its screen alone.
  const std::unique_ptr<cairo_font_options_t, decltype(&cairo_font_options_destroy)> font{
      cairo_font_options_create(), cairo_font_options_destroy};
  cairo_font_options_set_antialias(font.get(), CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(pen, font.get());
  for (const Drawing::Label& label : drawing.labels) write_label(pen, label);

  std::string bytes;
  const auto append = [](void* out, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(out)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
  };
  cairo_status_t status = cairo_status(pen);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_write_to_png_stream(surface.get(), append, &bytes);
  if (status != CAIRO_STATUS_SUCCESS)
    throw DataError{tr("cannot draw: {cause}", {{"cause", cairo_status_to_string(status)}})};
  return bytes;
}

}  // namespace

extern "C" [[gnu::visibility("default")]] const CairoBridge proj_ign_bridge{png};

}  // namespace proj_ign::report
