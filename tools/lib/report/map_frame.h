#pragma once

#include <span>

#include "geodesy/box.h"
#include "report/drawing.h"

namespace proj_ign::report {

/// 1, 2 or 5 times a power of ten: the least that is not below `size`, which is positive.
double round_step(double size);

/// A box of longitudes and latitudes, spread over a rectangle of a drawing. What it draws stays inside.
class MapFrame {
 public:
  MapFrame(Drawing& drawing, const Drawing::Rectangle& rectangle, const Box& box)
      : drawing_{drawing}, rectangle_{rectangle}, box_{box} {}

  /// Around `subject`, and true to scale at its middle latitude.
  static MapFrame around(Drawing& drawing, const Drawing::Rectangle& rectangle, const Box& subject);

  /// Its labels are outside the rectangle, to the left and below.
  void graticule() const;
  void scale_bar() const;
  /// The coast and the départements, unless the map is too close for outlines as coarse as ours.
  void land() const;
  /// Here the x and y of a point are its longitude and latitude.
  void line(std::span<const Drawing::Point> places, Colour colour, double width = 1) const;
  void outline(const Box& box, Colour colour, double width = 1) const;
  void dots(std::span<const Drawing::Point> places, Colour colour, double size) const;
  void crosses(std::span<const Drawing::Point> places, Colour colour) const;

 private:
  Drawing::Point pixel_of(Drawing::Point place) const;

  Drawing& drawing_;
  Drawing::Rectangle rectangle_;
  Box box_;
};

}  // namespace proj_ign::report
