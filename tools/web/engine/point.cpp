// One point, as it is typed.
#include "engine/values.h"
#include "points/report/account.h"
#include "points/rewrite/hints.h"
#include "route/factors.h"
#include "route/names.h"
#include "route/route.h"

namespace proj_ign::web {
namespace {

using points::Axis;
using points::Unit;

constexpr double point_resolution = 1e-4;  // metres, as in `transform`

/// The page says what the heights are, so a code's own third axis does not.
route::Crs chosen_crs(const val& side, route::Elsewhere& nowhere) {
  const std::string heights = word(side, "heights");
  route::Crs crs = route::crs_named(word(side, "code") + (heights.empty() ? "" : "+" + heights), nowhere);
  if (heights.empty()) crs.ellipsoidal = crs.horizontal.geometry == Geometry::geocentric;
  return crs;
}

Unit chosen_unit(const val& side) { return points::unit_named(word(side, "unit")).value(); }

/// Only an ITRF has one.
std::optional<double> chosen_epoch(const val& side, const route::Crs& crs) {
  const auto epoch = crs.horizontal.has_epochs() ? number(side, "epoch") : std::nullopt;
  if (epoch && !points::is_epoch(*epoch))
    throw UsageError{
        tr("{epoch} is not an epoch: a decimal year between 1900 and 2100", {{"epoch", *epoch}})};
  return epoch;
}

bool lies_in(const route::Locator& locator, Vec3 point) {
  const Vec3 place = locator.locate(point);
  return any_contains(locator.system().areas, place.x, place.y);
}

/// The systems that the numbers fit, each as one of the page's territories lists it.
val other_systems(const route::Horizontal& source, Vec3 point) {
  points::Hints hints{true};
  val offers = val::array();
  for (const route::Fit& fit : hints.other_systems(source, point)) {
    for (const registry::Listing& each : registry::listings()) {
      const bool is_there = std::ranges::any_of(registry::areas(), [&](const registry::Area& area) {
        return area.territory == each.territory && area.box.contains(fit.longitude, fit.latitude);
      });
      if (!fit.in_zone || !is_there || each.system->usual_code != fit.system->code) continue;
      offers.call<void>("push", object({{"code", cat("IGNF:", each.id)},
                                        {"name", route::spoken(each.system->name)},
                                        {"territory", each.territory->id}}));
      break;
    }
  }
  return offers;
}

std::string written(double value, Unit unit, Axis axis, char decimal_mark) {
  std::array<char, points::max_number_length> buffer{};
  return {buffer.data(), write_coordinate(buffer.data(), value, axis,
                                          {unit, decimals_for(unit, point_resolution), decimal_mark})};
}

val point(const val& from, const val& to, const val& typed) {
  route::Elsewhere nowhere;
  route::Request request{.source = chosen_crs(from, nowhere), .target = chosen_crs(to, nowhere)};
  const route::Horizontal& source = request.source.horizontal;
  const route::Horizontal& target = request.target.horizontal;
  const auto is_geocentric = [](const route::Horizontal& system) {
    return system.geometry == Geometry::geocentric;
  };

  const auto texts = emscripten::vecFromJSArray<std::string>(typed);
  std::vector<std::string_view> trimmed;
  for (const std::string& each : texts) trimmed.push_back(trim(each));
  const points::NumberStyle style = points::style_of(trimmed);
  constexpr std::array axes{Axis::longitude, Axis::latitude, Axis::unknown};
  std::array<double, 3> given{};
  std::vector<std::string> faults(request.source.has_heights() ? 3 : 2);
  for (std::size_t i = 0; i < faults.size(); ++i) {
    const points::Cell cell{trimmed.at(i)};
    const points::Field field{.column = 0,
                              .unit = i < 2 || is_geocentric(source) ? chosen_unit(from) : Unit::m};
    const points::Coordinate read = read_field({&cell, 1}, field, axes.at(i), style);
    given.at(i) = read.value;
    if (read.fault != nullptr) faults[i] = tr(read.fault, {{"cell", excerpt(cell.text)}});
  }
  if (!std::ranges::all_of(faults, &std::string::empty)) return object({{"faults", array(faults, text)}});

  if (request.target.has_heights() && !request.source.has_heights() && !is_geocentric(target))
    throw UsageError{tr("to get a height, say which kind of height the point has")};
  request.converts_heights = request.target.has_heights();
  request.with_precision = true;
  const route::Locator projected{target.geometry == Geometry::projected ? target : source};
  request.with_factors = projected.plane() != nullptr && is_conformal(projected);
  // From a static frame, the only epoch is that of the result.
  auto epoch = chosen_epoch(from, request.source);
  (source.has_epochs() ? request.target_epoch : epoch) = chosen_epoch(to, request.target);
  if (request.target_epoch == epoch) request.target_epoch.reset();
  if (request.needs_epoch() && !epoch)
    throw UsageError{tr("ITRF coordinates move with their plate: give their epoch, such as 2024.5")};

  const route::Route route{request, nowhere};
  route::PointBlock block{.x = {given[0]}, .y = {given[1]}, .z = {given[2]}};
  if (epoch) block.epoch = {*epoch};
  route.run(block);
  if (const route::Refusal refusal = block.refusals[0]; refusal != route::Refusal::none) {
    const bool is_misplaced =
        refusal == route::Refusal::outside_source || refusal == route::Refusal::outside_target;
    const Vec3 swapped = route.source().locate({given[1], given[0], given[2]});
    const bool fits_swapped = is_misplaced && !is_geocentric(source) &&
                              lies_in(route.source(), {given[1], given[0], given[2]}) &&
                              any_contains(target.areas, swapped.x, swapped.y);
    return object(
        {{"error", route.cause(block, 0)},
         {"fitsSwapped", fits_swapped},
         {"fits", is_misplaced ? other_systems(source, {given[0], given[1], given[2]}) : val::array()}});
  }

  const Unit unit = chosen_unit(to);
  std::vector values{written(block.x[0], unit, axes[0], style.decimal),
                     written(block.y[0], unit, axes[1], style.decimal)};
  if (request.target.has_heights())
    values.push_back(written(block.z[0], is_geocentric(target) ? unit : Unit::m, axes[2], style.decimal));
  const route::PointDetails& details = block.details[0];
  const auto figure = [&](double value, int decimals) {
    std::string digits = request.with_factors ? fixed(value, decimals) : "";
    std::ranges::replace(digits, '.', style.decimal);
    return digits;
  };
  return object({{"values", array(values, text)},
                 {"place", object({{"longitude", block.longitude[0]}, {"latitude", block.latitude[0]}})},
                 {"precision", details.precision},
                 {"verticalPrecision", details.vertical_precision},
                 {"convergence", figure(details.convergence, 6)},
                 {"convergenceInGrads", figure(details.convergence / scale_of(Unit::grad).value(), 6)},
                 {"alteration", figure(details.alteration, 1)},
                 {"assumesHeight", is_geocentric(target) && !request.source.has_heights()},
                 {"route", points::summary_of(route.operation(block.operations[0]))}});
}

}  // namespace

EMSCRIPTEN_BINDINGS(point) {
  emscripten::function(
      "point", +[](val from, val to, val typed) { return answer([&] { return point(from, to, typed); }); });
}

}  // namespace proj_ign::web
