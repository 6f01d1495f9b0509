#include "route/height_change.h"

#include <cmath>

#include "base/error.h"
#include "base/locations.h"
#include "ops/shared_grid.h"
#include "route/crs.h"
#include "route/frame_change.h"

namespace proj_ign::route {
namespace {

using registry::Altitude;
using registry::Levelling;
using registry::Role;
using registry::Surface;

/// A grid or a constant, to add or to take away.
struct Offset {
  std::string_view grid;
  double constant = 0;
  bool subtracts = false;
  double accuracy = 0;
  std::optional<int> precision_code;
};

bool is_installed(std::string_view grid) { return find_grid_file(native_grid_file(lower(grid))).has_value(); }

/// Throws DataError, with the remedy, for a grid that is not installed.
Term term_of(const Offset& offset) {
  const double sign = offset.subtracts ? -1 : 1;
  const auto bound = offset.precision_code ? std::optional{bound_of(offset.precision_code)} : std::nullopt;
  if (offset.grid.empty()) {
    const double added = sign * offset.constant;
    const std::string words = cat("+proj=affine +zoff=", added);
    return {{" +step " + words,
             [added](Vec3 point, double) {
               return point + Vec3{0, 0, added};
             }},
            tr("{offset} m are added to the height", {{"offset", added}}),
            "",
            bound.value_or(INFINITY)};
  }
  const auto grid = SharedGrid{cat(offset.grid), GridKind::vertical}.get();
  const std::string words = cat(offset.subtracts ? "+inv " : "", "+proj=ign_height +grid=", offset.grid);
  const auto formula = [grid, sign](Vec3 point, double) -> std::optional<Vec3> {
    const auto values = grid->at(Angle::from_degrees(point.x), Angle::from_degrees(point.y));
    return values ? std::optional{point + Vec3{0, 0, sign * (*values)[0]}} : std::nullopt;
  };
  const Argument name{"grid", offset.grid};
  return {{cat(from_degrees, " +step ", words, to_degrees), formula},
          offset.subtracts ? tr("the value of the grid {grid} is taken from the height", {name})
                           : tr("the value of the grid {grid} is added to the height", {name}),
          cat(offset.grid),
          bound,
          grid};
}

void add_way(Stage& stage, const std::vector<Offset>& offsets, std::vector<std::string>& methods) {
  try {
    Way way;
    double accuracy = 0;
    for (const Offset& offset : offsets) {
      way.terms.push_back(term_of(offset));
      accuracy += offset.accuracy;
    }
    for (const Term& term : way.terms) methods.push_back(term.grid.empty() ? tr("offset") : term.grid);
    stage.accuracy = std::max(stage.accuracy, accuracy);
    stage.ways.push_back(std::move(way));
  } catch (const DataError& error) {
    if (stage.problem.empty()) stage.problem = error.what();
  }
}

std::string name_of(std::string_view source, std::string_view target,
                    const std::vector<std::string>& methods) {
  return tr("{source} to {target} (IGN: {method})",
            {{"source", spoken(source)}, {"target", spoken(target)}, {"method", joined(methods, ", ")}});
}

/// The current ones, or the one that stands in while they are not installed.
std::vector<const Surface*> surfaces_of(const Altitude& altitude) {
  std::vector<const Surface*> current;
  const Surface* stand_in = nullptr;
  for (const Surface& surface : registry::surfaces()) {
    if (surface.altitude->id != altitude.id) continue;
    if (surface.role == Role::current) current.push_back(&surface);
    if (surface.role == Role::stands_in && is_installed(surface.grid)) stand_in = &surface;
  }
  return stand_in != nullptr && !is_installed(current.at(0)->grid) ? std::vector{stand_in} : current;
}

/// The altitudes that one levelling reaches from `altitude`, each with what it adds.
std::vector<std::pair<const Altitude*, Offset>> levelled_from(const Altitude& altitude) {
  std::vector<std::pair<const Altitude*, Offset>> reached;
  for (const Levelling& levelling : registry::levellings()) {
    const bool backwards = levelling.target->id == altitude.id;
    if (!backwards && levelling.source->id != altitude.id) continue;
    reached.emplace_back(
        backwards ? levelling.source : levelling.target,
        Offset{levelling.grid, levelling.offset, backwards, levelling.accuracy, levelling.precision_code});
  }
  return reached;
}

std::size_t distance(const registry::Frame* frame, std::span<const registry::Frame* const> near) {
  std::size_t least = SIZE_MAX;
  for (const registry::Frame* other : near) {
    if (other->territory == nullptr) continue;
    if (const auto change = frame_change({other}, {frame})) least = std::min(least, change->stages.size());
  }
  return least;
}

}  // namespace

bool has_own_geoid(const Altitude& altitude) { return !surfaces_of(altitude).empty(); }

std::optional<HeightChange> by_geoid(const Altitude& altitude, Towards towards,
                                     std::span<const registry::Frame* const> near) {
  std::vector<std::pair<const Surface*, std::vector<Offset>>> ascents;
  for (const Surface* surface : surfaces_of(altitude)) ascents.push_back({surface, {}});
  if (ascents.empty()) {
    for (const auto& [other, offset] : levelled_from(altitude)) {
      for (const Surface* surface : surfaces_of(*other)) ascents.push_back({surface, {offset}});
    }
  }
  // Another country's geoid, which a user may have for PROJ, serves where IGN's copy of it is not installed.
  std::erase_if(ascents, [](auto& ascent) {
    return ascent.first->altitude->shared && !is_installed(ascent.first->grid);
  });
  if (ascents.empty()) return std::nullopt;

  HeightChange change{.frame = ascents[0].first->frame};
  for (const auto& [surface, offsets] : ascents) {
    if (surface->frame != change.frame && distance(surface->frame, near) < distance(change.frame, near))
      change.frame = surface->frame;
  }
  std::vector<std::string> methods;
  for (auto& [surface, offsets] : ascents) {
    if (surface->frame != change.frame) continue;
    offsets.push_back({.grid = surface->grid, .accuracy = surface->accuracy});
    for (Offset& offset : offsets) offset.subtracts = offset.subtracts != (towards == Towards::altitude);
    add_way(change.stage, offsets, methods);
    if (surface->role == Role::stands_in) methods.push_back(tr("as the current surface is not installed"));
    if (surface->altitude->shared) change.home.push_back(surface->altitude->box.value_or(whole_world));
  }
  change.stage.name = towards == Towards::altitude ? name_of(change.frame->name, altitude.name, methods)
                                                   : name_of(altitude.name, change.frame->name, methods);
  return change;
}

std::optional<HeightChange> by_levelling(const Altitude& source, const Altitude& target) {
  std::vector<std::vector<Offset>> paths;
  for (const auto& [middle, first] : levelled_from(source)) {
    if (middle->id == target.id) paths.push_back({first});
    for (const auto& [last, second] : levelled_from(*middle)) {
      if (last->id == target.id && has_own_geoid(*middle)) paths.push_back({first, second});
    }
  }
  if (paths.empty()) return std::nullopt;
  HeightChange change{.frame = source.frame};
  std::vector<std::string> methods;
  for (const std::vector<Offset>& path : paths) add_way(change.stage, path, methods);
  change.stage.name = name_of(source.name, target.name, methods);
  return change;
}

}  // namespace proj_ign::route
