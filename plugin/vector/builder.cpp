#include "vector/builder.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "vector/translation_table.h"

namespace proj_ign::vector {
namespace {

double length(Vec3 v) { return std::sqrt(dot(v, v)); }

/// As GRS 80 and WGS 84 are: which of them gives the position in a grid makes no difference.
bool alike(const Ellipsoid& one, const Ellipsoid& other) {
  constexpr double tolerance = 2e-4;  // metres
  return std::abs(one.a - other.a) < tolerance && std::abs(one.b() - other.b()) < tolerance;
}

bool changes_ellipsoid_only(const DatumShift& shift) {
  return !shift.grid && !shift.keeps_height && shift.displacement == DatumShift{}.displacement;
}

/// What a map adds to a point, if that is small enough on the Earth for a DatumShift to be of use.
std::optional<Affine> small_displacement(Affine map) {
  constexpr double limit = 6e3;  // metres
  map.rows[0].x -= 1;
  map.rows[1].y -= 1;
  map.rows[2].z -= 1;
  const double turn = std::max({length(map.rows[0]), length(map.rows[1]), length(map.rows[2])});
  if (length(map.offset) + turn * grs80.a > limit) return std::nullopt;
  return map;
}

void fit_radii(DatumShift& shift) {
  const double a = shift.source.a;
  const double target_a = shift.target.a;
  const double e2 = shift.source_e2 = shift.source.e2();
  const double target_e2 = shift.target_e2 = shift.target.e2();
  const auto w = [=](double sine2) { return std::sqrt(1.0L - e2 * static_cast<long double>(sine2)); };
  const auto target_w = [=](double sine2) {
    return std::sqrt(1.0L - target_e2 * static_cast<long double>(sine2));
  };
  shift.normal_radius = fit<4>([&](double s) { return a / w(s); }, 0, 1);
  shift.meridian_radius = fit<4>(
      [&](double s) { return target_a * (1 - target_e2) / target_w(s) / target_w(s) / target_w(s); }, 0, 1);
  shift.northward =
      fit<4>([&](double s) { return target_a * target_e2 / target_w(s) - a * e2 / w(s); }, 0, 1);
  shift.upward = fit<4>([&](double s) { return a * w(s) - target_a * target_w(s); }, 0, 1);
}

}  // namespace

void Builder::add(const Step& step) {
  if (const auto* map = std::get_if<Affine>(&step)) return add_affine(*map);
  if (const auto* geographic = std::get_if<ToGeographic>(&step))
    return add_to_geographic(geographic->ellipsoid);
  const auto* meridian = std::get_if<Meridian>(&step);
  auto* last = previous<Meridian>();
  if (meridian != nullptr && last != nullptr && (meridian->offset == 0 || last->offset == 0)) {
    last->offset += meridian->offset;
  } else {
    steps_.push_back(step);
  }
}

void Builder::add_affine(const Affine& map) {
  // Adding a huge number and taking it away again is how a pipeline rounds, which merging them would undo.
  constexpr double huge = 1e9;
  auto* last = previous<Affine>();
  if (last != nullptr && length(last->offset) < huge && length(map.offset) < huge) {
    *last = map.after(*last);
  } else if (map != Affine{}) {
    steps_.emplace_back(map);
  }
}

void Builder::add_to_geographic(const Ellipsoid& ellipsoid) {
  const auto* map = previous<Affine>();
  const auto* start = previous<ToGeocentric>(map == nullptr ? 0 : 1);
  const auto displacement = small_displacement(map == nullptr ? Affine{} : *map);
  if (start == nullptr || !displacement) {
    steps_.emplace_back(ToGeographic{ellipsoid});
    return;
  }
  const DatumShift shift{.source = start->ellipsoid, .target = ellipsoid, .displacement = *displacement};
  steps_.resize(steps_.size() - (map == nullptr ? 1 : 2));
  add_shift(shift);
}

/// A grid is indexed on one side of its shift. On the other side, it can take in any change of ellipsoid.
void Builder::add_shift(const DatumShift& shift) {
  auto* last = previous<DatumShift>();
  if (last != nullptr && changes_ellipsoid_only(*last) && last->target == shift.source &&
      (!shift.grid || !shift.inverse || alike(last->source, last->target))) {
    const Ellipsoid source = last->source;
    *last = shift;
    last->source = source;
  } else if (last != nullptr && changes_ellipsoid_only(shift) && last->target == shift.source &&
             !last->keeps_height && (!last->grid || last->inverse || alike(shift.source, shift.target))) {
    last->target = shift.target;
  } else {
    steps_.emplace_back(shift);
  }
}

void Builder::add_grid_shift(const IgnGr3dSettings& settings, bool inverse) {
  DatumShift shift{.source = settings.target,
                   .target = settings.target,
                   .displacement = Affine::scaling({}, (inverse ? -1 : 1) * settings.first_guess),
                   .grid = translation_table(settings.grid.get()),
                   .inverse = inverse,
                   .guesses_outside = settings.first_guess_outside};
  require(shift.grid != nullptr && !settings.finer_grid);
  // The change of ellipsoid cancels most of the translation, so it stays with the grid.
  if (const auto* start = previous<ToGeocentric>(); start != nullptr && !inverse) {
    shift.source = start->ellipsoid;
    steps_.pop_back();
  } else {
    add_to_geographic(settings.target);
  }
  add_shift(shift);
  steps_.emplace_back(ToGeocentric{settings.target});
}

std::size_t Builder::save(std::size_t coordinate) {
  const auto slot = static_cast<std::size_t>(std::ranges::find(slot_in_use_, false) - slot_in_use_.begin());
  require(slot < saved_slots);
  slot_in_use_[slot] = true;
  steps_.emplace_back(Save{coordinate, slot});
  return slot;
}

void Builder::swap_height_and_epoch() {
  if (!epoch.constant) throw Unsupported{};
  const Affine set_height = Affine::scaling({1, 1, 0}, {0, 0, *epoch.constant});
  epoch = {.slot = save(2)};
  add_affine(set_height);
}

void Builder::push(std::size_t coordinate) {
  if (coordinate == 3) return pushed_epochs_.push_back(epoch);
  pushed_slots_[coordinate].push_back(save(coordinate));
}

void Builder::pop(std::size_t coordinate) {
  if (coordinate == 3) {
    require(!pushed_epochs_.empty());
    epoch = pushed_epochs_.back();
    return pushed_epochs_.pop_back();
  }
  require(!pushed_slots_[coordinate].empty());
  const std::size_t slot = pushed_slots_[coordinate].back();
  pushed_slots_[coordinate].pop_back();
  slot_in_use_[slot] = false;
  auto* shift = previous<DatumShift>();
  const auto* saved = previous<Save>(1);
  if (coordinate == 2 && shift != nullptr && saved != nullptr && saved->slot == slot) {
    shift->keeps_height = true;
    steps_.erase(steps_.end() - 2);
  } else {
    steps_.emplace_back(Restore{coordinate, slot});
  }
}

std::vector<Step> Builder::finish() {
  require(!epoch.slot && !epoch.rule);
  for (Step& step : steps_) {
    if (auto* shift = std::get_if<DatumShift>(&step)) fit_radii(*shift);
  }
  return std::move(steps_);
}

}  // namespace proj_ign::vector
