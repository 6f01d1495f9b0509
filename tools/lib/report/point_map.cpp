#include "report/point_map.h"

#include <cmath>

#include "base/message.h"
#include "report/map_frame.h"

namespace proj_ign::report {

void PointMap::add(double longitude, double latitude, bool refused) {
  constexpr std::size_t max_places = 4000;
  if (!(std::abs(longitude) <= 180 && std::abs(latitude) <= 90)) return;
  Share& share = refused ? refused_ : converted_;
  if (share.seen++ % share.stride != 0) return;
  share.places.push_back({longitude, latitude});
  if (share.places.size() < max_places) return;
  for (std::size_t i = 0; i < max_places / 2; ++i) share.places[i] = share.places[2 * i];
  share.places.resize(max_places / 2);
  share.stride *= 2;
}

std::optional<Drawing> PointMap::drawing() const {
  const auto& subject = converted_.places.empty() ? refused_.places : converted_.places;
  if (subject.empty()) return std::nullopt;
  Box close{180, 90, -180, -90};
  for (const auto& [longitude, latitude] : subject) close.extend_to(longitude, latitude);
  Box wide = close;
  for (const auto& [longitude, latitude] : refused_.places) wide.extend_to(longitude, latitude);
  for (const Box& area : areas_) wide.extend_to(area);

  Drawing drawing{780, 310};
  const MapFrame detail = MapFrame::around(drawing, {76, 4, 370, 280}, close);
  const MapFrame overview = MapFrame::around(drawing, {510, 4, 250, 280}, wide);
  for (const Box& area : areas_) overview.outline(area, 0x8AA9D0);
  detail.scale_bar();
  for (const MapFrame& frame : {detail, overview}) {
    frame.land();
    frame.graticule();
    frame.dots(converted_.places, 0x1A5FB4, converted_.places.size() > 500 ? 2 : 5);
    frame.crosses(refused_.places, 0xB3261E);
  }
  return drawing;
}

std::string PointMap::caption() const {
  return cat(tr("The points, and where they lie in the source system's area. Dots are converted, and crosses "
                "are refused."),
             converted_.stride > 1
                 ? ' ' + tr("One dot in {stride} is drawn.", {{"stride", converted_.stride}})
                 : "");
}

}  // namespace proj_ign::report
