#include "route/crs.h"

#include <array>

#include "base/language.h"
#include "base/message.h"
#include "base/wording.h"

namespace proj_ign::route {

std::string spoken(std::string_view name) {
  constexpr std::array forms{translatable("Mainland France and Corsica"),
                             translatable("Crozet, Amsterdam, Saint-Paul and the scattered islands"),
                             translatable("{name} geographic"),
                             translatable("{name} geocentric"),
                             translatable("{name} polar stereographic (secant)"),
                             translatable("{name} polar stereographic (tangent)"),
                             translatable("{name}, from Greenwich"),
                             translatable("{name}, grads from Paris"),
                             translatable("{name}, mean tide"),
                             translatable("{name}, zero tide"),
                             translatable("{name} height"),
                             translatable("WGS 84 (RRAF) of {place}"),
                             translatable("{first} and {second}")};
  return retold(name, forms);
}

std::string Horizontal::label() const {
  return code.empty() ? name : cat(frame != nullptr ? spoken(name) : name, " (", code, ')');
}

void Horizontal::put_on(const registry::Frame& its_frame) {
  frame = &its_frame;
  knows_ellipsoidal_heights = frame->has_heights();
  std::vector<Box> boxes;
  bool has_circes = false;
  for (const registry::Area& area : registry::areas()) {
    if (area.frame != frame || frame->territory == nullptr) continue;
    boxes.push_back(area.box);
    has_circes = has_circes || area.is_circes;
  }
  if (has_circes || areas.empty()) areas = boxes;
  if (areas.empty()) areas = {whole_world};
}

Horizontal horizontal_of(const registry::System& system) {
  return {.code = cat(system.code),
          .name = cat(system.name),
          .geometry = system.geometry,
          .three_dimensional = system.has_height,
          .unit = system.unit,
          .meridian = system.meridian,
          .ellipsoid = system.frame->ellipsoid,
          .frame = system.frame,
          .shared_frame = system.shared_frame,
          .datum_code = cat(system.datum),
          .datum_name = cat(system.frame->name),
          .knows_ellipsoidal_heights = system.frame->has_heights(),
          .areas = {system.areas.begin(), system.areas.end()},
          .projection = system.projection};
}

Vertical vertical_of(const registry::Altitude& altitude) {
  // The first entry of a shared system stands for them all.
  return {cat(altitude.usual_code), cat(altitude.name),
          registry::find(registry::altitudes(), &registry::Altitude::id, altitude.id)};
}

std::string Crs::label() const {
  return cat(horizontal.label(),
             altitudes ? cat(" + ", spoken(altitudes->name), " (", altitudes->code, ')') : "");
}

std::string Crs::code() const {
  if (!altitudes) return horizontal.code + (ellipsoidal && !horizontal.three_dimensional ? "+h" : "");
  const bool both_epsg = horizontal.code.starts_with("EPSG:") && altitudes->code.starts_with("EPSG:");
  return cat(horizontal.code, '+', altitudes->code.substr(both_epsg ? altitudes->code.find(':') + 1 : 0));
}

std::string box_name(const Box& box) {
  return tr("{south_west} to {north_east}", {{"south_west", place_name(box.west, box.south)},
                                             {"north_east", place_name(box.east, box.north)}});
}

}  // namespace proj_ign::route
