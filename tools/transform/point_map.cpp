#include "transform/point_map.h"

#include <algorithm>
#include <cmath>

#include "geodesy/coordinates.h"

namespace proj_ign {
namespace {

constexpr std::size_t max_places = 4000;
constexpr double metres_per_degree = 111'200;

/// The largest of 1, 2, 5, 10, 20... that is at most `limit`.
double round_step(double limit) {
  const double power = std::pow(10, std::floor(std::log10(limit)));
  return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

std::string degrees_label(double value, std::string_view letters) {
  return cat(rounded(std::abs(value), 6), "° ", letters[value < 0 ? 1 : 0]);
}

void extend(Area& bounds, double longitude, double latitude) {
  bounds = {std::min(bounds.west, longitude), std::min(bounds.south, latitude),
            std::max(bounds.east, longitude), std::max(bounds.north, latitude)};
}

constexpr Area nothing{180, 90, -180, -90};

}  // namespace

/// One panel: a plate carrée, true to scale at its middle latitude.
class PointMap::View {
 public:
  static constexpr double height = 280;

  View(const Area& bounds, double width)
      : width_{width},
        centre_{(bounds.west + bounds.east) / 2, (bounds.south + bounds.north) / 2},
        squeeze_{std::max(0.1, std::cos(Angle::from_degrees(centre_.latitude).radians()))} {
    constexpr double least_span = 100 / metres_per_degree;
    scale_ = 0.8 * std::min(width / std::max((bounds.east - bounds.west) * squeeze_, least_span),
                            height / std::max(bounds.north - bounds.south, least_span));
  }

  std::string box(const Area& area, std::string_view style) const {
    return cat("<path d='M", at({area.west, area.south}), 'H', fixed(x(area.east), 1), 'V',
               fixed(y(area.north), 1), 'H', fixed(x(area.west), 1), "z' ", style, "/>");
  }

  std::string dots(const Share& share) const {
    std::string path;
    for (const Place& place : share.places) path += shows(place) ? cat('M', at(place), "h0") : "";
    return cat("<path d='", path, "' stroke='#1a5fb4' stroke-linecap='round' stroke-width='",
               share.places.size() > 500 ? 2 : 5, "'/>");
  }

  std::string crosses(const Share& share) const {
    std::string path;
    for (const Place& place : share.places)
      path += shows(place) ? cat('M', at(place), "m-3-3l6 6m0-6l-6 6") : "";
    return cat("<path d='", path, "' stroke='#b3261e' stroke-width='1.5'/>");
  }

  std::string graticule() const {
    std::string lines;
    std::string labels;
    const auto each = [](double centre, double span, double step, const auto& draw) {
      for (auto i = std::llround(std::ceil((centre - span / 2) / step));
           static_cast<double>(i) * step < centre + span / 2; ++i) {
        draw(static_cast<double>(i) * step);
      }
    };
    const double across = scale_ * squeeze_;
    each(centre_.longitude, width_ / across, round_step(170 / across), [&](double longitude) {
      lines += cat('M', fixed(x(longitude), 1), " 0v", height);
      if (x(longitude) > width_ - 60 || std::abs(longitude) > 180) return;
      labels += cat("<text x='", fixed(x(longitude) + 3, 1), "' y='", height - 4, "'>",
                    degrees_label(longitude, "EW"), "</text>");
    });
    each(centre_.latitude, height / scale_, round_step(130 / scale_), [&](double latitude) {
      lines += cat("M0 ", fixed(y(latitude), 1), 'h', width_);
      if (y(latitude) < 15 || y(latitude) > height - 15 || std::abs(latitude) > 90) return;
      labels +=
          cat("<text x='3' y='", fixed(y(latitude) - 3, 1), "'>", degrees_label(latitude, "NS"), "</text>");
    });
    return cat("<path d='", lines, "' stroke='#d5dae0'/><g fill='#525e6e'>", labels, "</g>");
  }

  std::string scale_bar() const {
    const double metres = round_step(100 / scale_ * metres_per_degree);
    return cat("<path d='M", width_ - 10, " 18v4h-", fixed(metres / metres_per_degree * scale_, 1),
               "v-4' fill='none' stroke='#1c2430'/><text x='", width_ - 10, "' y='14' text-anchor='end'>",
               metres >= 1000 ? cat(rounded(metres / 1000, 0), " km") : cat(rounded(metres, 0), " m"),
               "</text>");
  }

  std::string framed(double left, const std::string& content) const {
    return cat("<svg x='", left, "' width='", width_, "' height='", height, "'>", content, "<rect width='",
               width_, "' height='", height, "' fill='none' stroke='#525e6e'/></svg>\n");
  }

 private:
  double x(double longitude) const {
    return width_ / 2 + (longitude - centre_.longitude) * squeeze_ * scale_;
  }
  double y(double latitude) const { return height / 2 - (latitude - centre_.latitude) * scale_; }
  std::string at(Place place) const {
    return cat(fixed(x(place.longitude), 1), ' ', fixed(y(place.latitude), 1));
  }
  bool shows(Place place) const {
    return x(place.longitude) >= 0 && x(place.longitude) <= width_ && y(place.latitude) >= 0 &&
           y(place.latitude) <= height;
  }

  double width_;
  Place centre_;
  double squeeze_;
  double scale_ = 1;  // pixels per degree of latitude
};

void PointMap::add(double longitude, double latitude, bool refused) {
  if (!(std::abs(longitude) <= 180 && std::abs(latitude) <= 90)) return;
  Share& share = refused ? refused_ : converted_;
  if (share.seen++ % share.stride != 0) return;
  share.places.push_back({longitude, latitude});
  if (share.places.size() < max_places) return;
  for (std::size_t i = 0; i < max_places / 2; ++i) share.places[i] = share.places[2 * i];
  share.places.resize(max_places / 2);
  share.stride *= 2;
}

std::string PointMap::figure() const {
  const Share& subject = converted_.places.empty() ? refused_ : converted_;
  if (subject.places.empty()) return {};
  Area close = nothing;
  for (const Place& place : subject.places) extend(close, place.longitude, place.latitude);
  Area wide = close;
  for (const Place& place : refused_.places) extend(wide, place.longitude, place.latitude);
  for (const Area& area : areas_) {
    extend(wide, area.west, area.south);
    extend(wide, area.east, area.north);
  }

  const View detail{close, 400};
  const View overview{wide, 260};
  std::string areas;
  for (const Area& area : areas_) areas += overview.box(area, "fill='#e8f0fa' stroke='#8aa9d0'");
  return cat(
      "<figure><svg viewBox='0 0 672 ", View::height, "' role='img' aria-label='Map of the points'>\n",
      detail.framed(
          0, cat(detail.graticule(), detail.dots(converted_), detail.crosses(refused_), detail.scale_bar())),
      overview.framed(
          412, cat(areas, overview.graticule(), overview.dots(converted_), overview.crosses(refused_))),
      "</svg><figcaption>The points, and where they lie in the source system's area. Dots are converted",
      converted_.stride > 1 ? cat(" (one in ", converted_.stride, " is drawn)") : "",
      ", crosses refused.</figcaption></figure>\n");
}

}  // namespace proj_ign
