#include "migrate/planner.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/wording.h"
#include "datasets/editing/fields.h"
#include "identify/bare_points.h"
#include "identify/match.h"
#include "route/names.h"

namespace proj_ign::migrate {
namespace {

using datasets::DatasetError;
using datasets::Layer;
using datasets::LayerJob;
using datasets::LayerKind;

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
bool is_plainly_another_system(const datasets::Definition& definition) {
  const auto& projection = definition.figures.projection;
  if (!projection) return !definition.method.empty();
  return projection->method == Projection::Method::transverse_mercator &&
         definition.datum.ends_with("WGS_1984");
}

Remark doubt_of(const identify::Verdict& verdict) {
  std::vector<std::string> sentences{verdict.reasons.back()};
  if (verdict.has_definition) return {"doubtful_system", sentences[0]};
  sentences.insert(sentences.end(), verdict.reasons.begin(), verdict.reasons.end() - 1);
  sentences.push_back(tr("if you know its system, give it with --assume"));
  return {"no_system", joined(sentences, "; ")};
}

bool is_cc_zone(const route::Horizontal& system) {
  const double middle = (system.areas.at(0).south + system.areas.at(0).north) / 2;
  const registry::System* known = registry::system_of(system.code);
  return known != nullptr && known->usual_code == cc_zone(middle).code;
}

SystemName system_name(const route::Crs& crs) {
  return {crs.horizontal.code.empty() ? "" : crs.code(), crs.label()};
}

/// Why a layer that is not in the target system cannot be taken there. Empty if it can.
std::string obstacle_to(const Item& item, const LayerJob& job) {
  const datasets::Format& format = *item.dataset.format;
  const Layer& layer = job.layer;
  if (!layer.obstacle.empty()) return layer.obstacle;
  if (format.advice != nullptr) return format.advice(item.path(), job);
  if (layer.kind == LayerKind::table && !layer.fault) {
    return tr(
        "its fields {fields} hold coordinates, but it has no geometry: save it as CSV, or as a layer of "
        "points",
        {{"fields", printable(joined(layer.fields.other_coordinates, ", "))}});
  }
  if (format.write != nullptr) return {};
  return layer.kind == LayerKind::point_list
             ? tr("it looks like a list of points, but its name does not say so: convert it with `proj-ign "
                  "transform`")
             : tr("migrate does not convert this format: save it as GeoPackage or GeoTIFF first");
}

/// A workbook, or a file of Circé's blocks, is converted as a whole.
Plan whole_list(const Plan& parts) {
  const auto rank = [](const LayerJob& job) {
    return job.refusal ? 0 : job.is_to_convert ? 1 : job.transform != nullptr ? 2 : 3;
  };
  const auto chosen = std::ranges::min_element(parts.jobs, {}, rank);
  Plan whole{{*chosen}, {parts.entries.at(static_cast<std::size_t>(chosen - parts.jobs.begin()))}};
  whole.entries[0].layer.clear();
  for (const LayerJob& job : parts.jobs) {
    if (!chosen->refusal && !job.layer.code && job.transform != nullptr && job.transform != chosen->transform)
      whole.jobs[0].refusal = {
          "not_converted",
          tr("its sheets are in different systems or zones: save each in a file of its own")};
  }
  return whole;
}

}  // namespace

Planner::Planner(const Settings& settings) : settings_{settings}, identifier_{systems_, settings.near} {
  const std::string& to = settings.to;
  picks_zone_ = lower(to) == "cc" || lower(to).starts_with("cc+");
  target_ = route::crs_named(picks_zone_ ? cc_zone(0).code + to.substr(2) : to, systems_);
  if (target_.horizontal.geometry == Geometry::geocentric)
    throw UsageError{tr("layers cannot be geocentric: give a projected or a geographic system to --to")};
  for (const std::string& text : settings.assumed) assumptions_.push_back(assumption_of(text));
  if (std::ranges::count(assumptions_, "", &Assumption::pattern) > 1)
    throw UsageError{
        tr("only one --assume may be for every file: give the others a pattern, as in 'south/*=27563'")};
}

Planner::Assumption Planner::assumption_of(const std::string& text) {
  // A PROJ string has signs of equality too, and a name may.
  std::exception_ptr failure;
  for (std::size_t start = 0;;) {
    try {
      return {text.substr(0, start == 0 ? 0 : start - 1), route::crs_named(text.substr(start), systems_)};
    } catch (const std::runtime_error&) {
      if (!failure || start == text.find('=') + 1) failure = std::current_exception();
    }
    start = text.find('=', start + 1) + 1;
    if (start == 0 || trim(text).starts_with('+')) std::rethrow_exception(failure);
  }
}

std::vector<std::string> Planner::patterns() const {
  std::vector<std::string> found;
  for (const Assumption& each : assumptions_) {
    if (!each.pattern.empty()) found.push_back(each.pattern);
  }
  return found;
}

const route::Crs* Planner::assumed_for(const Item& item) const {
  const Assumption* found = nullptr;
  for (const Assumption& each : assumptions_) {
    if (each.pattern.empty() ? found != nullptr : !matches(each.pattern, item.path())) continue;
    if (found != nullptr && !found->pattern.empty() && found->crs.label() != each.crs.label()) {
      throw DatasetError{"no_system", tr("the patterns {one} and {other} give it different systems",
                                         {{"one", found->pattern}, {"other", each.pattern}})};
    }
    found = &each;
  }
  return found != nullptr ? &found->crs : nullptr;
}

std::string Planner::target_label() const {
  return picks_zone_ ? tr("the CC zone of each layer, on RGF93") : target_.label();
}

bool Planner::is_target(const SystemName& system) {
  if (system.code.empty() || target_.horizontal.code.empty())
    return system.name.starts_with(target_.horizontal.name);
  try {
    const route::Crs crs = route::crs_named(system.code, systems_, route::Definitions::refused);
    if (picks_zone_ && !is_cc_zone(crs.horizontal)) return false;
    const datasets::LayerTransform transform{crs, target_for(crs.horizontal, std::nullopt), systems_};
    return !transform.moves_points() && !transform.converts_heights();
  } catch (const std::runtime_error&) {
    return false;
  }
}

identify::Verdict Planner::verdict_on(const Item& item, const Layer& layer) {
  identify::Verdict verdict = identifier_.verdict_on(layer);
  const auto& definition = layer.definition;
  if (!verdict.crs && definition && is_plainly_another_system(*definition)) {
    verdict.crs = identify::on_named_datum(*definition, systems_);
    if (verdict.crs) {
      verdict.reasons.back() = tr("it is taken as a system of its own, on the datum {datum}",
                                  {{"datum", verdict.crs->horizontal.datum_name}});
    }
  }
  const route::Crs* assumed = verdict.has_definition ? nullptr : assumed_for(item);
  if (assumed == nullptr) return verdict;
  const auto place = identifier_.place_of(layer, assumed->horizontal);
  if (settings_.near && (layer.extent || layer.kind == LayerKind::point_list) &&
      !(place && settings_.near->is_near(*place))) {
    verdict.reasons.insert(verdict.reasons.begin(), tr("the system of --assume does not put it near {place}",
                                                       {{"place", settings_.near->name()}}));
    return verdict;
  }
  return {
      .crs = *assumed,
      .reasons = {tr("it defines no system, and --assume gives {system}", {{"system", assumed->label()}})},
      .has_definition = false};
}

route::Crs Planner::target_for(const route::Horizontal& source, std::optional<Vec3> place) const {
  if (!picks_zone_) return target_;
  // A layer stays in its zone, since the zones overlap. An empty one goes by the middle of its system.
  const double middle = (source.areas.at(0).south + source.areas.at(0).north) / 2;
  const bool stays = is_cc_zone(source) || !place || !std::isfinite(place->y);
  return {cc_zone(stays ? middle : place->y), target_.altitudes, target_.ellipsoidal};
}

void Planner::choose_route(LayerJob& job, Entry& entry, const route::Crs& source, const route::Crs* target) {
  const Layer& layer = job.layer;
  const route::Horizontal& system = source.horizontal;
  entry.source_crs = system_name(source);
  const auto place = identifier_.place_of(layer, system);
  if (layer.extent) entry.extent = extent_on_earth(*layer.extent, system);
  if (!entry.extent && place && std::isfinite(place->x))
    entry.extent = Box{place->x, place->y, place->x, place->y};
  const bool is_list = layer.kind == LayerKind::point_list;
  if (picks_zone_ && is_list && !place)
    throw DatasetError{"no_system", tr("its CC zone cannot be found: give the zone to --to")};
  // A stray vertex must not choose the zone, and then be spared while the others are blamed.
  constexpr double zone_reach = 1.5;  // degrees
  const auto middle =
      layer.extent
          ? std::optional{route::Locator{system}.locate(system.unit * layer.middle().value_or(Vec3{}))}
          : place;
  const bool has_stray = middle && place && !(std::abs(middle->y - place->y) < zone_reach);
  const route::Crs wanted = target != nullptr
                                ? route::Crs{target->horizontal, target_.altitudes, target_.ellipsoidal}
                                : target_for(system, has_stray ? place : middle);
  const std::string key = cat(source.code(), system.definition, '>', wanted.code());
  const datasets::LayerTransform& transform =
      transforms_.try_emplace(key, with_overlap(source), wanted, systems_).first->second;
  job.transform = &transform;
  entry.target_crs = system_name(transform.target());

  const bool says_so = layer.code || (layer.definition && !layer.definition->is_local);
  // Numbers that do not move are not checked on the way.
  const bool is_astray =
      place ? !any_contains(transform.source().horizontal.areas, place->x, place->y) : is_list && !layer.code;
  if (!transform.moves_points() && is_astray && (!says_so || !place))
    throw DatasetError{"outside_area", tr("its data is far outside {system}", {{"system", source.label()}})};
  const bool has_label = says_so || is_list || layer.kind == LayerKind::table;
  job.is_to_convert = !has_label || transform.moves_points() || transform.converts_heights() ||
                      system.datum_code != transform.target().horizontal.datum_code;
  job.operation = transform.operation_at(layer.centre());
  if (const auto& box = entry.extent;
      box && place &&
      !(any_contains(system.areas, place->x, box->south) && any_contains(system.areas, place->x, box->north)))
    job.note(tr("its extent runs past the limit of its system's zone"));
  if (wanted.has_heights() && !source.has_heights()) {
    const std::string sentence = tr("it does not say what its heights are, so they are left as they are");
    (layer.has_heights ? job.warnings : job.notes).push_back(sentence);
  }
  if (!job.is_to_convert) job.note(tr("it is already in the target system"));
}

void Planner::plan_layer(const Item& item, LayerJob& job, Entry& entry, const route::Crs* target) {
  const Layer& layer = job.layer;
  if (layer.fault) throw DatasetError{*layer.fault};
  if (layer.kind == LayerKind::definition) return;
  if (layer.kind == LayerKind::table && !layer.extent) return job.note(tr("it has no geometry"));
  if (layer.kind == LayerKind::raster && !layer.extent)
    return job.note(tr("this image is not georeferenced"));
  if (layer.kind == LayerKind::point_list && !layer.code &&
      identify::systems_that_fit(layer, fits_).empty()) {
    // Copied with its .prj, it would pass for a part of the result.
    const std::string sentence = tr("no coordinates of a French system are found in it");
    if (layer.definition) throw DatasetError{"doubtful_system", sentence};
    return job.note(sentence);
  }
  identify::Verdict verdict = verdict_on(item, layer);
  // Nothing is converted on this evidence: it only spares a table whose numbers fit the target best.
  if (layer.kind == LayerKind::table && !verdict.crs && !verdict.candidates.empty() &&
      is_target({verdict.candidates[0].code}))
    verdict.crs = route::crs_named(verdict.candidates[0].code, systems_);
  entry.evidence = joined(verdict.reasons, "; ");
  if (!verdict.crs && layer.kind == LayerKind::vector && !layer.extent && !layer.first_vertex &&
      !verdict.has_definition)
    return job.note(tr("it has no coordinates"));
  if (!verdict.crs) throw DatasetError{doubt_of(verdict)};
  choose_route(job, entry, *verdict.crs, target);
  if (!verdict.warning.empty() && job.is_to_convert) job.warnings.push_back(verdict.warning);
  if (job.is_to_convert) plan_fields(job);
}

Plan Planner::plan(const Item& item, std::vector<Layer> layers) {
  Plan plan;
  for (Layer& layer : layers) {
    plan.entries.push_back({.layer = layer.name});
    plan.jobs.push_back({std::move(layer)});
  }
  // An empty layer goes to the zone of the first that is not, and so does any that cannot have its own.
  const route::Crs* first_target = nullptr;
  for (const bool is_empty : {false, true}) {
    for (std::size_t i = 0; i < plan.jobs.size(); ++i) {
      LayerJob& job = plan.jobs[i];
      if (job.layer.extent.has_value() == is_empty) continue;
      try {
        plan_layer(item, job, plan.entries[i],
                   is_empty || !item.dataset.format->has_separate_layers ? first_target : nullptr);
      } catch (const std::exception& error) {
        job.refusal = datasets::remark_on(error);
      }
      if (const std::string obstacle = job.refusal || job.is_to_convert ? obstacle_to(item, job) : "";
          !obstacle.empty())
        job.refusal = {"not_converted", obstacle};
      if (first_target == nullptr && job.transform != nullptr && !is_empty)
        first_target = &job.transform->target();
    }
  }
  return !plan.jobs.empty() && plan.jobs[0].layer.kind == LayerKind::point_list ? whole_list(plan) : plan;
}

}  // namespace proj_ign::migrate
