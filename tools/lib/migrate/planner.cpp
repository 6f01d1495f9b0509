#include "migrate/planner.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/wording.h"
#include "datasets/crs/stated.h"
#include "datasets/editing/fields.h"
#include "datasets/point_list.h"
#include "identify/match.h"
#include "route/names.h"

namespace proj_ign::migrate {
namespace {

using datasets::Layer;
using datasets::LayerJob;
using datasets::LayerKind;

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
  if (verdict.lacks == identify::Verdict::Lack::place) sentences.push_back(tr("say where it is with --near"));
  sentences.insert(sentences.end(), verdict.reasons.begin(), verdict.reasons.end() - 1);
  sentences.push_back(tr("if you know its system, give it with --assume"));
  return {"no_system", joined(sentences, "; ")};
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
  return format.write != nullptr
             ? ""
             : tr("migrate does not convert this format: save it as GeoPackage or GeoTIFF first");
}

/// A VRT that makes points of a list stands for its .prj.
void take_system_of_vrt(const Item& item, Layer& layer, route::Elsewhere& elsewhere) {
  if (layer.kind != LayerKind::point_list || !layer.extent || layer.code || layer.definition) return;
  const auto vrt =
      std::ranges::find_if(item.described_by, [](const auto& each) { return !each.system.empty(); });
  if (vrt != item.described_by.end() && !datasets::names_file(vrt->system))
    state_system(layer, vrt->system, tr("its VRT"), elsewhere);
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
  picks_zone_ = route::asks_for_cc_zone(settings.to);
  target_ = route::target_named(settings.to, systems_);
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
    const std::string pattern = text.substr(0, start == 0 ? 0 : start - 1);
    try {
      return {pattern, {route::crs_named(text.substr(start), systems_)}};
    } catch (const route::AmbiguousName& doubt) {
      if (text.find('=', start) == npos && !doubt.candidates.empty()) return {pattern, doubt.candidates};
      failure = std::current_exception();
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

std::optional<route::Crs> Planner::assumed_for(const Item& item, const Layer& layer) {
  const Assumption* found = nullptr;
  for (const Assumption& each : assumptions_) {
    if (each.pattern.empty() ? found != nullptr : !matches(each.pattern, item.path())) continue;
    if (found != nullptr && !found->pattern.empty() && found->systems[0].label() != each.systems[0].label()) {
      throw DatasetError{"no_system", tr("the patterns {one} and {other} give it different systems",
                                         {{"one", found->pattern}, {"other", each.pattern}})};
    }
    found = &each;
  }
  if (found == nullptr) return std::nullopt;
  if (found->systems.size() == 1) return found->systems[0];
  std::vector<route::Crs> fitting;
  std::vector<std::string> labels;
  for (const route::Crs& each : found->systems) {
    const auto place = identifier_.place_of(layer, each.horizontal);
    if (place && any_contains(each.horizontal.areas, place->x, place->y)) fitting.push_back(each);
    if (labels.size() < 3) labels.push_back(each.label());
  }
  if (fitting.size() == 1 || !layer.extent) return fitting.empty() ? std::nullopt : std::optional{fitting[0]};
  throw DatasetError{
      "no_system",
      tr("--assume could mean several systems, such as {systems}, and its numbers do not settle which",
         {{"systems", joined(labels, ", ")}})};
}

std::string Planner::target_label() const {
  return picks_zone_ ? tr("the CC zone of each layer, on RGF93") : target_.label();
}

bool Planner::is_target(const SystemName& system) {
  if (system.code.empty() || target_.horizontal.code.empty())
    return system.name.starts_with(target_.horizontal.name);
  try {
    const route::Crs crs = route::crs_named(system.code, systems_, route::Definitions::refused);
    if (picks_zone_ && !route::is_cc_zone(crs.horizontal)) return false;
    const datasets::LayerTransform transform{crs, target_for(crs.horizontal, std::nullopt), systems_};
    return !transform.moves_points() && !transform.converts_heights();
  } catch (const std::runtime_error&) {
    return false;
  }
}

identify::Verdict Planner::verdict_on_definition(const Layer& layer) {
  identify::Verdict verdict = identifier_.verdict_on(layer);
  const auto& definition = layer.definition;
  if (!verdict.crs && definition && is_plainly_another_system(*definition)) {
    verdict.crs = identify::on_named_datum(*definition, systems_);
    if (verdict.crs) {
      verdict.reasons.back() = tr("it is taken as a system of its own, on the datum {datum}",
                                  {{"datum", verdict.crs->horizontal.datum_name}});
    }
  }
  return verdict;
}

identify::Verdict Planner::verdict_on(const Item& item, const Layer& layer) {
  identify::Verdict verdict = verdict_on_definition(layer);
  const auto assumed = verdict.has_definition ? std::nullopt : assumed_for(item, layer);
  if (!assumed) return verdict;
  const auto place = identifier_.place_of(layer, assumed->horizontal);
  if (settings_.near && layer.extent && !(place && settings_.near->is_near(*place))) {
    verdict.reasons.insert(verdict.reasons.begin(), tr("the system of --assume does not put it near {place}",
                                                       {{"place", settings_.near->name()}}));
    return verdict;
  }
  return {
      .crs = *assumed,
      .reasons = {tr("it defines no system, and --assume gives {system}", {{"system", assumed->label()}})},
      .has_definition = false};
}

route::Crs Planner::target_for(const route::Horizontal& source, std::optional<Vec3> place) {
  return picks_zone_ ? route::target_named(settings_.to, systems_, &source, place ? place->y : NAN) : target_;
}

const datasets::LayerTransform& Planner::transform(const route::Crs& source, const route::Crs& target) {
  const std::string key = cat(source.code(), source.horizontal.definition, '>', target.code());
  return transforms_.try_emplace(key, with_overlap(source), target, systems_).first->second;
}

std::optional<route::Crs> Planner::target_of_mosaic(const datasets::Lattice& mosaic,
                                                    const route::Horizontal& source) {
  const route::Locator locator{source};
  const Vec3 middle = locator.locate(source.unit * mosaic.middle());
  const route::Crs zone = target_for(source, middle);
  for (const int column : {0, mosaic.columns / 2, mosaic.columns}) {
    for (const int row : {0, mosaic.rows}) {
      if (!any_contains(zone.horizontal.areas, middle.x,
                        locator.locate(source.unit * mosaic.point_at(column, row)).y))
        return std::nullopt;
    }
  }
  return zone;
}

void Planner::choose_route(const Item& item, LayerJob& job, Entry& entry, const route::Crs& source,
                           const route::Crs* target) {
  const Layer& layer = job.layer;
  const route::Horizontal& system = source.horizontal;
  entry.source_crs = system_name(source);
  datasets::settle_extent(job.layer, system);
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
  const auto zone = picks_zone_ && item.mosaic ? target_of_mosaic(*item.mosaic, system) : std::nullopt;
  if (picks_zone_ && item.mosaic && !zone)
    job.warnings.push_back(
        tr("its mosaic is too large for one CC zone, so its sheets go to several: give lambert93 to --to"));
  if (zone) target = &*zone;
  const route::Crs wanted = target != nullptr
                                ? route::Crs{target->horizontal, target_.altitudes, target_.ellipsoidal}
                                : target_for(system, has_stray ? place : middle);
  const datasets::LayerTransform& transform = this->transform(source, wanted);
  job.transform = &transform;
  entry.target_crs = system_name(transform.target());

  const bool says_so = layer.code || (layer.definition && !layer.definition->is_local);
  // Numbers that do not move are not checked on the way.
  const bool is_astray = place && !any_contains(transform.source().horizontal.areas, place->x, place->y);
  if (is_astray && !says_so && (!transform.moves_points() || is_list))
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
  if (layer.kind == LayerKind::point_list && !layer.code && !layer.extent) {
    // Copied with its .prj, it would pass for a part of the result.
    const std::string sentence = tr("no coordinates are found in it");
    if (layer.definition) throw DatasetError{"doubtful_system", sentence};
    return job.note(sentence);
  }
  // Where it is says which system, and never whether there are points.
  if (layer.kind == LayerKind::point_list && !layer.obstacle.empty())
    throw DatasetError{"not_converted", layer.obstacle};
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
  const auto* altitude =
      layer.point_sets.empty() ? nullptr : layer.point_sets[0].stated_altitudes.only_altitude();
  if (altitude != nullptr && target_.has_heights() && !verdict.crs->has_heights())
    verdict.crs->altitudes = route::vertical_of(*altitude);
  choose_route(item, job, entry, *verdict.crs, target);
  if (!verdict.warning.empty() && job.is_to_convert) job.warnings.push_back(verdict.warning);
  for (const datasets::Reference& labelled : item.described_by) {
    if (!labelled.layer.empty() && item.dataset.format->has_separate_layers &&
        lower(labelled.layer) != lower(layer.name))
      continue;
    for (const auto& names : labelled.label_fields) add_field_pair(job.layer.fields, names);
  }
  if (job.is_to_convert) plan_fields(job);
}

Plan Planner::plan(const Item& item, std::vector<Layer> layers) {
  Plan plan;
  for (Layer& layer : layers) {
    take_system_of_vrt(item, layer, systems_);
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
        job.refusal = remark_on(error);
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
