// What the page offers to choose from, and its sentences.
#include "base/language.h"
#include "engine/values.h"
#include "points/text/units.h"
#include "route/names.h"

namespace proj_ign::web {
namespace {

val system_facts(const std::string& code) {
  route::Elsewhere nowhere;
  const route::Horizontal system = route::crs_named(code, nowhere).horizontal;
  const points::Unit unit = system.geometry != Geometry::geographic ? points::Unit::m
                            : system.unit == 1                      ? points::Unit::deg
                                                                    : points::Unit::grad;
  return object({{"code", system.code},
                 {"usualCode", registry::system_of(system.code)->usual_code},
                 {"name", route::spoken(system.name)},
                 {"geometry", text(std::array{"projected", "geographic", "geocentric"}.at(
                                  static_cast<std::size_t>(system.geometry)))},
                 {"unit", name_of(unit)},
                 {"hasEpochs", system.has_epochs()},
                 {"knowsEllipsoidalHeights", system.knows_ellipsoidal_heights}});
}

val territories() {
  return array(registry::territories(), [](const registry::Territory& territory) {
    val altitudes = val::array();
    for (const registry::Altitude& each : registry::altitudes()) {
      if (each.territory != &territory) continue;
      const std::string code = each.id_is_igns ? cat("IGNF:", each.id) : cat(each.usual_code);
      altitudes.call<void>(
          "push",
          object({{"code", code}, {"usualCode", each.usual_code}, {"name", route::spoken(each.name)}}));
    }
    val areas = val::array();
    for (const registry::Area& area : registry::areas()) {
      const auto& [west, south, east, north] = area.box;
      if (area.territory == &territory)
        areas.call<void>("push",
                         array(std::array{west, south, east, north}, [](double limit) { return limit; }));
    }
    return object({{"id", territory.id},
                   {"name", route::spoken(territory.name)},
                   {"altitudes", altitudes},
                   {"areas", areas},
                   {"hasNeighbours", !territory.border.empty()}});
  });
}

/// The one that `transform` would take for these words comes first.
val systems(const std::string& territory, const std::string& words) {
  std::vector<std::string> codes;
  for (const route::Entry& entry : route::search(words)) {
    if (!entry.is_vertical && entry.territory->id == territory) codes.push_back(cat("IGNF:", entry.id));
  }
  try {
    route::Elsewhere nowhere;
    if (words.empty()) return array(codes, system_facts);
    const registry::System& named = *registry::system_of(route::crs_named(words, nowhere).horizontal.code);
    const registry::Listing* best = nullptr;
    for (const registry::Listing& each : registry::listings()) {
      if (each.territory->id != territory || each.system->usual_code != named.usual_code) continue;
      if (best == nullptr || "IGNF:" + cat(each.id) == named.code) best = &each;
    }
    if (best != nullptr) {
      std::erase(codes, cat("IGNF:", best->id));
      codes.insert(codes.begin(), cat("IGNF:", best->id));
    }
  } catch (const UsageError&) {  // Words that name no system, or several, are only a search.
  }
  return array(codes, system_facts);
}

val units() {
  return array(points::unit_names(), [](const std::string& name) {
    const points::Unit unit = points::unit_named(name).value();
    return object({{"name", name}, {"description", description_of(unit)}, {"isAngle", is_angle(unit)}});
  });
}

}  // namespace

EMSCRIPTEN_BINDINGS(lists) {
  using emscripten::function;
  function("territories", &territories);
  function("systems", &systems);
  function("units", &units);
  function(
      "version", +[] { return text(PROJ_IGN_VERSION); });
  function(
      "maxFileBytes", +[] { return static_cast<double>(max_file_bytes); });
  function(
      "speak", +[](const std::string& language) { speak(language); });
  function(
      "translation", +[](const std::string& sentence) { return text(translation_of(sentence.c_str())); });
  function(
      "plural", +[](const std::string& one, const std::string& many, unsigned count) {
        return text(translation_of(one.c_str(), many.c_str(), count));
      });
}

}  // namespace proj_ign::web
