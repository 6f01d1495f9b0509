#include "migrate/planner.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/wording.h"
#include "identify/bare_points.h"
#include "identify/match.h"
#include "route/names.h"

namespace proj_ign::migrate {
namespace {

using identify::Kind;

/// A zone is named after its middle parallel.
route::Horizontal cc_zone(double latitude) {
  const long zone = std::clamp(std::lround(latitude), 42L, 50L);
  return route::horizontal_of(*registry::system_of(cat("EPSG:39", zone)));
}

/// The layers of a département run over the limit of its Lambert zone, where Circé stops. The formulas and
/// the grid hold there all the same, and the zones are far enough apart for a wrong one to be noticed.
route::Crs with_overlap(route::Crs crs) {
  constexpr double overlap = 0.5;  // degrees
  route::Horizontal& system = crs.horizontal;
  if (!system.is_french() || system.frame->territory->border.empty() || !system.projection) return crs;
  for (Box& area : system.areas) area = {area.west, area.south - overlap, area.east, area.north + overlap};
  return crs;
}

/// In degrees. None if it is nowhere in that system.
std::optional<Box> extent_on_earth(const Box& extent, const route::Horizontal& system) {
  const route::Locator locator{system};
  std::optional<Box> box;
  for (const double x : {extent.west, extent.east}) {
    for (const double y : {extent.south, extent.north}) {
      const Vec3 place = locator.locate(system.unit * Vec3{x, y});
      if (!std::isfinite(place.x + place.y)) return std::nullopt;
      if (!box) box = Box{place.x, place.y, place.x, place.y};
      box->extend_to(place.x, place.y);
    }
  }
  return box;
}

/// Web Mercator, or a UTM zone on WGS 84 that IGN does not list, cannot be a slip in a French definition.
bool is_plainly_another_system(const identify::Definition& definition) {
  const auto& projection = definition.figures.projection;
  if (!projection) return !definition.method.empty();
  return projection->method == Projection::Method::transverse_mercator &&
         definition.datum.ends_with("WGS_1984");
}

std::string doubt_of(const identify::Verdict& verdict) {
  std::vector<std::string> sentences{verdict.reasons.back()};
  if (verdict.has_definition) return sentences[0];
  sentences.insert(sentences.end(), verdict.reasons.begin(), verdict.reasons.end() - 1);
  sentences.push_back(tr("if you know its system, give it with --assume"));
  return joined(sentences, "; ");
}

}  // namespace

Planner::Planner(const Settings& settings) : settings_{settings}, identifier_{systems_, settings.near} {
  const std::string& to = settings.to;
  picks_zone_ = lower(to) == "cc" || lower(to).starts_with("cc+");
  target_ = route::crs_named(picks_zone_ ? cc_zone(0).code + to.substr(2) : to, systems_);
  if (target_.horizontal.geometry == Geometry::geocentric)
    throw UsageError{tr("layers cannot be geocentric: give a projected or a geographic system to --to")};
  if (!settings.assumed.empty()) assumed_ = route::crs_named(settings.assumed, systems_);
}

std::string Planner::target_label() const {
  return picks_zone_ ? tr("the CC zone of each layer, on RGF93") : target_.label();
}

identify::Verdict Planner::verdict_on(const identify::Layer& layer) {
  identify::Verdict verdict = identifier_.verdict_on(layer);
  const auto& definition = layer.definition;
  if (!verdict.crs && definition && is_plainly_another_system(*definition)) {
    verdict.crs = identify::on_named_datum(*definition, systems_);
    if (verdict.crs) {
      verdict.reasons.back() = tr("it is taken as a system of its own, on the datum {datum}",
                                  {{"datum", verdict.crs->horizontal.datum_name}});
    }
  }
  if (verdict.has_definition || !assumed_) return verdict;
  const auto place = identifier_.place_of(layer, assumed_->horizontal);
  if (settings_.near && (layer.extent || layer.kind == Kind::point_list) &&
      !(place && settings_.near->is_near(*place))) {
    verdict.reasons.insert(verdict.reasons.begin(), tr("the system of --assume does not put it near {place}",
                                                       {{"place", settings_.near->name()}}));
    return verdict;
  }
  return {
      .crs = assumed_,
      .reasons = {tr("it defines no system, and --assume gives {system}", {{"system", assumed_->label()}})},
      .has_definition = false};
}

route::Crs Planner::target_for(const route::Horizontal& source, std::optional<Vec3> place) const {
  if (!picks_zone_) return target_;
  // A layer stays in its zone, since the zones overlap. An empty one goes by the middle of its system.
  const double middle = (source.areas.at(0).south + source.areas.at(0).north) / 2;
  const bool stays = is_same_system(source, cc_zone(middle)) || !place || !std::isfinite(place->y);
  return {cc_zone(stays ? middle : place->y), target_.altitudes, target_.ellipsoidal};
}

void Planner::choose_route(Task& task, const route::Crs& source) {
  const identify::Layer& layer = task.layer;
  Entry& entry = task.entry;
  entry.source_crs = source.label();
  const auto place = identifier_.place_of(layer, source.horizontal);
  if (layer.extent) {
    entry.extent = extent_on_earth(*layer.extent, source.horizontal);
  } else if (place) {
    entry.extent = Box{place->x, place->y, place->x, place->y};
  }
  if (picks_zone_ && layer.kind == Kind::point_list && !place)
    throw DataError{tr("its CC zone cannot be found: give the zone to --to")};
  const route::Crs target = target_for(source.horizontal, place);
  const std::string key = cat(source.code(), source.horizontal.definition, '>', target.code());
  const Carrier& carrier = carriers_.try_emplace(key, with_overlap(source), target, systems_).first->second;
  task.carrier = &carrier;
  entry.target_crs = carrier.target().label();
  if (const auto centre = layer.centre()) carrier.carry(*centre);
  carrier.describe(entry, layer.centre());
  if (const auto& box = entry.extent; box && place &&
                                      !(any_contains(source.horizontal.areas, place->x, box->south) &&
                                        any_contains(source.horizontal.areas, place->x, box->north)))
    entry.note(tr("its extent runs past the limit of its system's zone"));
  if (target.has_heights() && !source.has_heights())
    entry.note(tr("it does not say what its heights are, so they are left as they are"));
  const bool says_so =
      layer.code || (layer.definition && !layer.definition->is_local) || layer.kind == Kind::point_list;
  const bool is_in_place = says_so && !carrier.moves_points() && !carrier.converts_heights() &&
                           !(layer.code && layer.code->is_of_a_map);
  entry.status = is_in_place ? Status::copied : Status::converted;
  if (is_in_place) entry.note(tr("it is already in the target system"));
}

Task Planner::plan(const identify::Layer& layer) {
  Task task{layer, {.layer = layer.name}};
  if (layer.kind == Kind::table || (layer.kind == Kind::raster && !layer.extent)) {
    task.entry.note(layer.kind == Kind::table ? tr("it has no geometry")
                                              : tr("this image is not georeferenced"));
    return task;
  }
  try {
    if (layer.kind == Kind::point_list && !layer.code && identify::systems_that_fit(layer, fits_).empty()) {
      task.entry.note(tr("no coordinates of a French system are found in it"));
      return task;
    }
    const identify::Verdict verdict = verdict_on(layer);
    task.entry.evidence = joined(verdict.reasons, "; ");
    if (verdict.crs) {
      choose_route(task, *verdict.crs);
    } else if (layer.kind == Kind::vector && !layer.extent && !verdict.has_definition) {
      task.entry.note(tr("it has no coordinates"));
    } else {
      task.entry.leave_out(doubt_of(verdict));
    }
  } catch (const std::exception& error) {
    task.entry.leave_out(error.what());
  }
  return task;
}

}  // namespace proj_ign::migrate
