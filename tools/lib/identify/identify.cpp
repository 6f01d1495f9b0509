#include "identify/identify.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "base/error.h"
#include "base/wording.h"
#include "datasets/format.h"
#include "identify/bare_points.h"
#include "identify/match.h"
#include "registry/figures.h"
#include "route/names.h"

namespace proj_ign::identify {
namespace {

std::optional<route::Crs> usual_crs_named(const std::string& name, libproj::Catalogue& catalogue) {
  try {
    route::Crs crs = route::crs_named(name, catalogue, route::Definitions::refused);
    const registry::System* system = registry::system_of(crs.horizontal.code);
    if (system == nullptr) return std::nullopt;
    if (crs.horizontal.is_of_ignf())
      crs.horizontal = route::horizontal_of(*registry::system_of(system->usual_code));
    return crs;
  } catch (const UsageError&) {
    return std::nullopt;
  }
}

std::optional<route::Crs> only_projection_on(const registry::Frame* frame) {
  auto systems = registry::listed_systems(Geometry::projected);
  std::erase_if(systems, [&](const registry::System* system) { return system->frame != frame; });
  if (systems.size() != 1) return std::nullopt;
  return route::Crs{route::horizontal_of(*systems[0])};
}

}  // namespace

std::optional<Vec3> Identifier::place_of(const datasets::Layer& layer, const route::Horizontal& system) {
  if (const auto place = points::place_of(layer.point_sets, system)) return place;
  const auto centre = layer.centre();
  if (!centre) return std::nullopt;
  // Angles would be somewhere in a Lambert zone, as metres.
  const bool is_of_other_kind = !layer.point_sets.empty() && layer.point_sets[0].geometry != system.geometry;
  return is_of_other_kind ? Vec3{NAN, NAN} : route::Locator{system}.locate(system.unit * *centre);
}

bool Identifier::lies_in(const datasets::Layer& layer, const route::Horizontal& system, double margin) {
  const auto place = layer.extent ? place_of(layer, system) : std::nullopt;
  return !place || any_contains(system.areas, place->x, place->y, margin);
}

Verdict Identifier::by_definition(const datasets::Definition& definition, const datasets::Layer& layer) {
  // An archive has few definitions, and the data only matters where it is outside their system.
  const auto [known, is_new] = known_.try_emplace(
      cat(definition.origin, definition.datum, definition.wkt, definition.has_ellipsoidal_height));
  if (is_new) known->second = match(definition, std::nullopt);
  const Verdict& verdict = known->second;
  if (!layer.extent || (verdict.crs && lies_in(layer, verdict.crs->horizontal, 0))) return verdict;
  return match(definition, layer.centre());
}

Verdict Identifier::by_code(const datasets::StatedCode& code, const datasets::Layer& layer) {
  Verdict verdict{usual_crs_named(code.text, catalogue_)};
  verdict.reasons = {
      tr("read from {origin}: {code}", {{"origin", code.origin}, {"code", excerpt(code.text)}})};
  if (verdict.crs && code.is_of_a_map && verdict.crs->horizontal.geometry != Geometry::projected) {
    verdict.crs = only_projection_on(verdict.crs->horizontal.frame);
    verdict.reasons.push_back(tr("this code names a frame, while the coordinates are those of a map"));
  }
  if (!verdict.crs) {
    verdict.candidates = choose_among(systems_that_fit(layer, fits_), std::nullopt).candidates;
    verdict.reasons.push_back(
        tr("its code, {code}, does not name one French system", {{"code", excerpt(code.text)}}));
    return verdict;
  }
  verdict.reasons.push_back(tr("this is {system}", {{"system", verdict.crs->label()}}));
  if (!lies_in(layer, verdict.crs->horizontal, overhang)) {
    verdict.reasons.back() = tr("its data is far outside {system}", {{"system", verdict.crs->label()}});
    verdict.crs.reset();
    verdict.candidates = choose_among(systems_that_fit(layer, fits_), std::nullopt).candidates;
  }
  return verdict;
}

/// GDAL falls back on a local system when it cannot look a code up, and keeps the name.
Verdict Identifier::by_local_name(const std::string& name, const datasets::Layer& layer) {
  const auto crs = usual_crs_named(name, catalogue_);
  if (crs && layer.extent && lies_in(layer, crs->horizontal, 0)) {
    return {.crs = crs,
            .reasons = {tr("its system is a local one, but has the name of {system}, and the data lies there",
                           {{"system", crs->label()}})}};
  }
  Verdict verdict = choose_among(systems_that_fit(layer, fits_), near_);
  verdict.reasons.insert(
      verdict.reasons.begin(),
      tr("its system, {name}, is a local one, with no place on the Earth", {{"name", excerpt(name)}}));
  if (crs && !layer.extent) verdict.candidates = {{crs->horizontal.code, crs->horizontal.name}};
  return verdict;
}

Verdict Identifier::verdict_on(const datasets::Layer& layer) {
  if (layer.fault) return {.reasons = {layer.fault->text}};
  if (layer.code) return by_code(*layer.code, layer);
  if (auto stated = layer.definition ? std::nullopt : by_stated_system(layer, fits_, near_)) return *stated;
  if (!layer.definition) return choose_among(systems_that_fit(layer, fits_), near_);
  return layer.definition->is_local ? by_local_name(layer.definition->name, layer)
                                    : by_definition(*layer.definition, layer);
}

std::vector<Finding> Identifier::findings_in(const std::string& name) {
  std::vector<Finding> findings;
  try {
    for (const datasets::Layer& layer : datasets::layers_of(name, catalogue_)) {
      if (layer.kind != datasets::LayerKind::table || layer.definition)
        findings.push_back({layer, verdict_on(layer)});
    }
  } catch (const DataError& error) {
    throw DataError{name.size() > 200 ? excerpt(name) : printable(name), error.what()};
  }
  return findings;
}

Verdict verdict_on_all(const std::vector<Finding>& findings) {
  // An empty layer, or a sheet of notes, has no say.
  std::vector<const Verdict*> verdicts;
  for (const auto& [layer, verdict] : findings) {
    if (layer.extent || verdict.has_definition || verdict.crs || !verdict.candidates.empty())
      verdicts.push_back(&verdict);
  }
  if (verdicts.empty()) return findings.empty() ? choose_among({}, std::nullopt) : findings[0].verdict;
  const auto is_like_first = [first = verdicts[0]](const Verdict* each) {
    return each->crs && first->crs ? each->crs->code() == first->crs->code()
                                   : each->reasons == first->reasons;
  };
  if (std::ranges::all_of(verdicts, is_like_first)) return *verdicts[0];

  Verdict all;
  for (const auto& [layer, verdict] : findings) {
    all.reasons.push_back(tr("layer {layer}: {verdict}",
                             {{"layer", excerpt(layer.name)},
                              {"verdict", verdict.crs ? verdict.crs->label() : verdict.reasons.back()}}));
    for (const Candidate& candidate :
         verdict.crs ? std::vector<Candidate>{{verdict.crs->code(), verdict.crs->horizontal.name}}
                     : verdict.candidates) {
      if (std::ranges::count(all.candidates, candidate.code, &Candidate::code) == 0)
        all.candidates.push_back(candidate);
    }
  }
  all.reasons.push_back(tr("no one system is established for all its layers"));
  all.lacks = Verdict::Lack::layer;
  return all;
}

std::optional<route::Crs> Systems::defined_by(const std::string& text) {
  std::error_code ignored;
  const bool is_file =
      (text.find_first_of("./") != std::string::npos && std::filesystem::exists(text, ignored)) ||
      lower(text).ends_with(".prj") || lower(text).ends_with(".wkt");
  const std::string_view bare = trim(text);
  if (!is_file && !bare.starts_with('+') && !bare.ends_with(']') && !bare.ends_with('}')) return std::nullopt;

  const auto findings = Identifier{*this}.findings_in(text);
  Verdict verdict = verdict_on_all(findings);
  const datasets::Layer layer = findings.size() == 1 ? findings[0].layer : datasets::Layer{};
  if (!verdict.crs && layer.definition && !layer.extent) {
    verdict.crs = on_named_datum(*layer.definition, *this);
    if (verdict.crs) {
      verdict.reasons.push_back(tr("it is taken as a system of its own, on the datum {datum}",
                                   {{"datum", verdict.crs->horizontal.datum_name}}));
    }
  }
  for (const std::string& reason : verdict.reasons) note_(reason);
  if (!verdict.crs)
    throw DataError{
        tr("{name} does not define one French system: give a code instead", {{"name", excerpt(text)}})};
  return verdict.crs;
}

}  // namespace proj_ign::identify
