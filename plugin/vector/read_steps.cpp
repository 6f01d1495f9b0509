#include "vector/read_steps.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string_view>

#include "base/text.h"
#include "ops/ign_gr3d.h"
#include "ops/ign_height.h"
#include "ops/ign_helmert.h"

namespace proj_ign::vector {
namespace {

constexpr std::array<std::string_view, 4> coordinate_names{"v_1", "v_2", "v_3", "v_4"};

/// PROJ gives a step without units of its own those of its neighbours, and so wraps angles around it.
void add_map(Builder& builder, const Affine& map, bool inverse) {
  const auto directed = inverse ? map.inverse() : map;
  require(directed.has_value());
  builder.add(*directed);
  if (builder.in_radians) builder.add(Meridian{});
}

void read_noop(const StepDefinition& /*step*/, const Parameters& parameters, Builder& /*builder*/) {
  parameters.allow_only({});
}

void read_axisswap(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  parameters.allow_only({"order"});
  // The registry does this to choose a set of parameters by Z, as a Helmert's epoch.
  if (parameters.text("order") == "1,2,4,3") return builder.swap_height_and_epoch();
  const std::string order = parameters.text("order").value_or("") + ',';
  Affine map;
  std::size_t row = 0;
  for (std::size_t start = 0; start < order.size(); start = order.find(',', start) + 1, ++row) {
    const double axis = parse_number(order.substr(start, order.find(',', start) - start)).value_or(0);
    if (row == 3 && axis == 4) continue;
    require(row < 3 && (std::abs(axis) == 1 || std::abs(axis) == 2 || std::abs(axis) == 3));
    map.rows[row] = std::copysign(1.0, axis) * Affine{}.rows[static_cast<std::size_t>(std::abs(axis)) - 1];
  }
  require(map.inverse().has_value());
  add_map(builder, map, step.inverse);
}

double unit_of(const Parameters& parameters, std::string_view name) {
  const std::string_view unit = parameters.choice(name, {"m", "rad", "deg", "grad", "km"});
  if (unit == "deg") return Angle::from_degrees(1).radians();
  if (unit == "grad") return Angle::from_grads(1).radians();
  return unit == "km" ? 1000 : 1;
}

void read_unitconvert(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  parameters.allow_only({"xy_in", "xy_out", "z_in", "z_out"});
  const double plane = unit_of(parameters, "xy_in") / unit_of(parameters, "xy_out");
  const double height = unit_of(parameters, "z_in") / unit_of(parameters, "z_out");
  if (parameters.text(step.inverse ? "xy_out" : "xy_in") == "rad") builder.add(Meridian{});
  if (const auto unit = parameters.text(step.inverse ? "xy_in" : "xy_out"))
    builder.in_radians = unit == "rad";
  add_map(builder, Affine::scaling({plane, plane, height}), step.inverse);
}

void read_longlat(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  parameters.allow_only({"a", "b", "rf", "pm"});
  builder.add(Meridian{(step.inverse ? 1 : -1) * read_prime_meridian(parameters)});
  builder.in_radians = true;
}

void read_affine(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  parameters.allow_only(
      {"xoff", "yoff", "zoff", "s11", "s12", "s13", "s21", "s22", "s23", "s31", "s32", "s33", "ign"});
  const auto row = [&](int i) {
    const auto at = [&](int j) { return parameters.number(cat('s', i, j), i == j ? 1 : 0); };
    return Vec3{at(1), at(2), at(3)};
  };
  const Vec3 offset{parameters.number("xoff", 0), parameters.number("yoff", 0), parameters.number("zoff", 0)};
  add_map(builder, {{row(1), row(2), row(3)}, offset}, step.inverse);
}

void read_geogoffset(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  parameters.allow_only({"dlon", "dlat", "dh"});
  const auto angle = [&](std::string_view name) {
    return Angle::from_arc_seconds(parameters.number(name, 0));
  };
  builder.add(Meridian{});
  builder.in_radians = true;
  add_map(builder, {.offset = {angle("dlon").radians(), angle("dlat").radians(), parameters.number("dh", 0)}},
          step.inverse);
}

/// It does the same in both directions.
void read_set(const StepDefinition& /*step*/, const Parameters& parameters, Builder& builder) {
  parameters.allow_only({"v_1", "v_2", "v_3", "v_4"});
  const auto kept = [&](std::string_view name) { return parameters.text(name) ? 0.0 : 1.0; };
  const auto value = [&](std::string_view name) { return parameters.number(name, 0); };
  add_map(
      builder,
      Affine::scaling({kept("v_1"), kept("v_2"), kept("v_3")}, {value("v_1"), value("v_2"), value("v_3")}),
      false);
  if (parameters.text("v_4")) builder.epoch = {value("v_4")};
}

void read_push_or_pop(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  parameters.allow_only({"v_1", "v_2", "v_3", "v_4"});
  const bool pushes = (step.name == "push") != step.inverse;
  for (std::size_t coordinate = 0; coordinate < coordinate_names.size(); ++coordinate) {
    if (!step.has(coordinate_names[coordinate])) {
      require(!parameters.text(coordinate_names[coordinate]));
    } else if (pushes) {
      builder.push(coordinate);
    } else {
      builder.pop(coordinate);
    }
  }
}

void read_cart(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  parameters.allow_only({"a", "b", "rf"});
  const Ellipsoid ellipsoid = read_ellipsoid(parameters);
  builder.add(step.inverse ? Step{ToGeographic{ellipsoid}} : ToGeocentric{ellipsoid});
  builder.in_radians = step.inverse;
}

/// PROJ's own: the scale applies to the rotation too, and the inverse negates the rotation.
void read_helmert(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  parameters.allow_only({"x", "y", "z", "rx", "ry", "rz", "s", "dx", "dy", "dz", "drx", "dry", "drz", "ds",
                         "t_epoch", "convention", "ign"});
  const bool flipped =
      parameters.choice("convention", {"position_vector", "coordinate_frame"}) != "position_vector";
  const auto seven = [&](std::string_view prefix) {
    const auto value = [&](std::string_view name) { return parameters.number(cat(prefix, name), 0); };
    return Helmert{
        {value("x"), value("y"), value("z")},
        Angle::from_arc_seconds(flipped ? -1 : 1).radians() * Vec3{value("rx"), value("ry"), value("rz")},
        value("s") * 1e-6};
  };
  const DriftingHelmert drifting{step.inverse,       seven(""),
                                 seven("d"),         parameters.number("t_epoch", 0),
                                 builder.epoch.slot, builder.epoch.rule};
  require((drifting.at_epoch.rotation == Vec3{} && drifting.rates.rotation == Vec3{}) ||
          parameters.text("convention"));
  builder.in_radians = false;
  if (drifting.rates != Helmert{} && !builder.epoch.constant) return builder.add(drifting);

  const auto [translation, rotation, scale_difference] = drifting.at_epoch.after(
      builder.epoch.constant.value_or(drifting.epoch) - drifting.epoch, drifting.rates);
  const double scale = 1 + scale_difference;
  builder.add(step.inverse
                  ? Affine::similarity(1 / scale, rotation / -scale, {}).after({.offset = -1 * translation})
                  : Affine::similarity(scale, scale * rotation, translation));
}

void read_ign_helmert(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  const auto [translation, rotation, scale_difference] = proj_ign::read_ign_helmert(parameters);
  add_map(builder, Affine::similarity(1 + scale_difference, rotation, translation), step.inverse);
}

void read_ign_gr3d(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  builder.add_grid_shift(proj_ign::read_ign_gr3d(parameters), step.inverse);
}

void read_ign_height(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  const HeightShift shift{proj_ign::read_ign_height(parameters).get(), step.inverse ? -1.0 : 1.0};
  require(shift.grid->lattice.nodes() <= std::numeric_limits<std::int32_t>::max() / sizeof(double));
  builder.add(shift);
}

/// Stock PROJ takes ten steps to check an epoch. One of them carries the rule.
void read_epoch_check(const Parameters& parameters, Builder& builder) {
  if (!parameters.text("ign_usual")) return;
  require(!builder.epoch.constant && !builder.epoch.slot);
  builder.epoch.rule = {parameters.number("ign_first", 0), parameters.number("ign_last", 0),
                        parameters.number("ign_usual", 0)};
}

struct StepReader {
  std::string_view name;
  void (*read)(const StepDefinition&, const Parameters&, Builder&);
};

constexpr std::array step_readers{
    StepReader{"noop", read_noop},
    StepReader{"axisswap", read_axisswap},
    StepReader{"unitconvert", read_unitconvert},
    StepReader{"longlat", read_longlat},
    StepReader{"affine", read_affine},
    StepReader{"geogoffset", read_geogoffset},
    StepReader{"set", read_set},
    StepReader{"push", read_push_or_pop},
    StepReader{"pop", read_push_or_pop},
    StepReader{"cart", read_cart},
    StepReader{"helmert", read_helmert},
    StepReader{"ign_helmert", read_ign_helmert},
    StepReader{"ign_gr3d", read_ign_gr3d},
    StepReader{"ign_height", read_ign_height},
};

}  // namespace

Ellipsoid read_ellipsoid(const Parameters& parameters) {
  std::optional<Ellipsoid> ellipsoid;
  const bool by_axis = parameters.text("b").has_value();
  const bool by_flattening = parameters.text("rf").has_value();
  if (!parameters.text("a")) {
    require(!by_axis && !by_flattening);
    ellipsoid = ellipsoid_named(parameters.text("ellps").value_or("GRS80"));
  } else {
    require(!parameters.text("ellps") && by_axis != by_flattening);
    const double a = parameters.number("a", 0);
    ellipsoid = by_axis ? Ellipsoid::from_axes(a, parameters.number("b", 0))
                        : Ellipsoid{a, 1 / parameters.number("rf", 0)};
  }
  // The lengths of the kernels' polynomials are chosen for the Earth.
  require(ellipsoid && std::abs(ellipsoid->a - grs80.a) < 2e3 && std::abs(ellipsoid->f / grs80.f - 1) < 0.05);
  return *ellipsoid;
}

double read_prime_meridian(const Parameters& parameters) {
  constexpr Angle paris = Angle::from_arc_seconds(2 * 3600 + 20 * 60 + 14.025);  // as PROJ has it
  return (parameters.text("pm") == "paris" ? paris : Angle::from_degrees(parameters.number("pm", 0)))
      .radians();
}

void read_step(const StepDefinition& step, Builder& builder) {
  require(step.inherited.empty());
  if (step.has("ign=epoch")) return read_epoch_check(step.parameters(), builder);
  if (is_projection(step.name)) return read_projection(step, builder);
  const auto* reader = std::ranges::find(step_readers, step.name, &StepReader::name);
  require(reader != step_readers.end());
  reader->read(step, step.parameters(), builder);
}

}  // namespace proj_ign::vector
