#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string_view>

#include "geodesy/azimuthal.h"
#include "geodesy/lambert.h"
#include "vector/read_steps.h"

namespace proj_ign::vector {
namespace {

using Function = std::function<double(double)>;

/// The polynomial of `function` between two bounds, if it stays within `tolerance` of it.
std::optional<Curve> fit_curve(const Function& function, double one_end, double other_end, double tolerance) {
  Curve curve{(one_end + other_end) / 2, std::abs(other_end - one_end) / 2};
  curve.f = fit<16>(function, one_end, other_end, curve.centre);
  // The error is largest at the ends, and between the nodes.
  for (const double place : {-1.0, -0.83, -0.38, 0.0, 0.38, 0.83, 1.0}) {
    const double offset = place * curve.reach;
    if (!(std::abs(value_of(curve.f, offset) - function(curve.centre + offset)) < tolerance))
      return std::nullopt;
  }
  return curve;
}

/// A function of the latitude or its inverse, to 0.1 µm, over as wide a band about `middle` as that allows.
/// One unit of the function's value is `metres`.
Curve latitude_curve(const Function& forward, const Function& backward, double metres, double middle,
                     bool inverse) {
  constexpr double tolerance = 1e-7;
  for (const double degrees : {13, 10, 7, 4}) {
    const double south = middle - Angle::from_degrees(degrees).radians();
    const double north = middle + Angle::from_degrees(degrees).radians();
    if (std::max(-south, north) > max_latitude) continue;
    const auto curve = inverse ? fit_curve(backward, forward(south), forward(north), tolerance / grs80.a)
                               : fit_curve(forward, south, north, tolerance / metres);
    if (curve) return *curve;
  }
  throw Unsupported{};
}

Conformal auxiliary_step(const Function& other_latitude) {
  const auto per_sin_cos = [&](double sine2) {
    const double latitude = std::asin(std::sqrt(sine2));
    return (other_latitude(latitude) - latitude) / std::sqrt(sine2 * (1 - sine2));
  };
  return {fit<6>(per_sin_cos, 0, 1)};
}

Conformal conformal_step(const Ellipsoid& ellipsoid, bool inverse) {
  return auxiliary_step([&](double latitude) {
    return (inverse ? latitude_from_conformal : conformal_latitude)(ellipsoid, latitude);
  });
}

/// A projection is a step on the latitude, then one onto the plane.
void add_pair(Builder& builder, bool inverse, const Step& latitude, const Step& plane) {
  builder.add(inverse ? plane : latitude);
  builder.add(inverse ? latitude : plane);
  builder.in_radians = inverse;
}

Angle angle(const Parameters& parameters, std::string_view name, double otherwise = 0) {
  return Angle::from_degrees(parameters.number(name, otherwise));
}

Origin read_origin(const Parameters& parameters) {
  const Origin origin{
      Angle::from_radians(angle(parameters, "lon_0").radians() + read_prime_meridian(parameters)),
      angle(parameters, "lat_0"),
      parameters.number("k_0", parameters.number("k", 1)),
      {parameters.number("x_0", 0), parameters.number("y_0", 0)}};
  require(std::abs(origin.longitude.degrees()) <= 180);
  require(origin.scale > 0.5 && origin.scale < 2);
  return origin;
}

void add_cone(Builder& builder, bool inverse, const Lambert& lambert, double middle_latitude) {
  add_pair(
      builder, inverse,
      latitude_curve([&](double latitude) { return lambert.radius_of(latitude); },
                     [&](double radius) { return lambert.latitude_of(radius); }, 1, middle_latitude, inverse),
      Cone{inverse, lambert.central_meridian(), lambert.exponent(), lambert.apex()});
}

void read_lambert(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  parameters.allow_only({"a", "b", "rf", "pm", "lon_0", "lat_0", "lat_1", "lat_2", "k", "k_0", "x_0", "y_0"});
  const Angle first = angle(parameters, "lat_1");
  const Angle second = angle(parameters, "lat_2", parameters.number("lat_1", 0));
  require(std::abs(parameters.number("lat_0", 90)) < 89);
  // A flat cone, or parallels that nearly meet, lose digits in ways that depend on the formulas used.
  const double apart = std::abs(first.degrees() - second.degrees());
  require(std::abs(first.degrees() + second.degrees()) > 10 && (apart == 0 || apart > 0.1));
  const Lambert lambert{read_ellipsoid(parameters), read_origin(parameters), first, second};
  add_cone(builder, step.inverse, lambert, std::asin(lambert.exponent()));
}

Origin read_utm_origin(const StepDefinition& step, const Parameters& parameters) {
  parameters.allow_only({"a", "b", "rf", "zone", "south"});
  const double zone = parameters.number("zone", 0);
  require(zone >= 1 && zone <= 60 && zone == std::floor(zone));
  require(step.has("south") || !parameters.text("south"));
  return {Angle::from_degrees(6 * zone - 183), {}, 0.9996, {500e3, step.has("south") ? 10000e3 : 0}};
}

Origin read_plain_origin(const Parameters& parameters) {
  parameters.allow_only({"a", "b", "rf", "pm", "lon_0", "lat_0", "k", "k_0", "x_0", "y_0"});
  require(std::abs(parameters.number("lat_0", 0)) < 89);
  return read_origin(parameters);
}

void read_polar(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  constexpr double coast = Angle::from_degrees(72).radians();  // the band about it holds Terre Adélie's
  parameters.allow_only({"a", "b", "rf", "lon_0", "lat_0", "lat_ts", "k", "k_0", "x_0", "y_0"});
  require(std::abs(parameters.number("lat_0", 0)) == 90);
  const Ellipsoid ellipsoid = read_ellipsoid(parameters);
  Origin origin = read_origin(parameters);
  if (parameters.text("lat_ts")) {
    // The scale is then the one that keeps the length of this parallel.
    const Angle parallel = angle(parameters, "lat_ts");
    require(parallel.radians() * origin.latitude.radians() > 0 && std::abs(parallel.degrees()) < 89);
    origin.scale *= ellipsoid.normal_radius(parallel) * std::cos(parallel.radians()) /
                    std::abs(Lambert::polar(ellipsoid, origin).radius_of(parallel.radians()));
  }
  const Lambert flat = Lambert::polar(ellipsoid, origin);
  add_cone(builder, step.inverse, flat, flat.exponent() * coast);
}

void read_gauss_krueger(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  const Origin origin =
      step.name == "utm" ? read_utm_origin(step, parameters) : read_plain_origin(parameters);
  const Ellipsoid ellipsoid = read_ellipsoid(parameters);
  add_pair(builder, step.inverse, conformal_step(ellipsoid, step.inverse),
           Transverse{step.inverse, TransverseMercator::gauss_krueger(ellipsoid, origin)});
}

void read_gauss_laborde(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  const Origin origin = read_plain_origin(parameters);
  const auto projection = TransverseMercator::gauss_laborde(read_ellipsoid(parameters), origin);
  add_pair(builder, step.inverse,
           latitude_curve([&](double latitude) { return projection.to_sphere(latitude); },
                          [&](double latitude) { return projection.from_sphere(latitude); }, grs80.a,
                          origin.latitude.radians(), step.inverse),
           Transverse{step.inverse, projection});
}

/// Web Mercator takes the ellipsoid's latitude as if it were on a sphere.
void read_mercator(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  const Origin origin = read_plain_origin(parameters);
  const bool web = step.name == "webmerc";
  require(origin.latitude.radians() == 0 && (!web || origin.scale == 1));
  const Ellipsoid ellipsoid = read_ellipsoid(parameters);
  add_pair(builder, step.inverse, web ? Step{Affine{}} : conformal_step(ellipsoid, step.inverse),
           Mercator{step.inverse, origin.longitude.radians(), origin.scale * ellipsoid.a, origin.position});
}

void read_azimuthal(const StepDefinition& step, const Parameters& parameters, Builder& builder) {
  const Azimuthal projection{read_ellipsoid(parameters), read_plain_origin(parameters)};
  require(projection.origin.scale == 1 && projection.ellipsoid.f > 0);
  const bool is_short = step.inverse && builder.has_short_authalic_series();
  const Conformal latitude = auxiliary_step([&](double angle) {
    if (!is_short) return step.inverse ? projection.from_sphere(angle) : projection.to_sphere(angle);
    // Snyder, "Map Projections: A Working Manual", formula 3-18.
    const double e2 = projection.ellipsoid.e2();
    return angle + e2 * (1 / 3.0 + e2 * (31 / 180.0 + e2 * 517 / 5040)) * std::sin(2 * angle) +
           e2 * e2 * (23 / 360.0 + e2 * 251 / 3780) * std::sin(4 * angle) +
           e2 * e2 * e2 * 761 / 45360 * std::sin(6 * angle);
  });
  add_pair(builder, step.inverse, latitude,
           EqualArea{step.inverse,
                     projection.origin.longitude.radians(),
                     std::sin(projection.centre_latitude),
                     std::cos(projection.centre_latitude),
                     {projection.radius * projection.stretch, projection.radius / projection.stretch},
                     projection.origin.position});
}

struct Reader {
  std::string_view name;
  void (*read)(const StepDefinition&, const Parameters&, Builder&);
};

constexpr std::array readers{Reader{"lcc", read_lambert},           Reader{"stere", read_polar},
                             Reader{"tmerc", read_gauss_krueger},   Reader{"utm", read_gauss_krueger},
                             Reader{"gstmerc", read_gauss_laborde}, Reader{"merc", read_mercator},
                             Reader{"webmerc", read_mercator},      Reader{"laea", read_azimuthal}};

}  // namespace

bool is_projection(std::string_view name) {
  return std::ranges::find(readers, name, &Reader::name) != readers.end();
}

void read_projection(const StepDefinition& step, Builder& builder) {
  std::ranges::find(readers, step.name, &Reader::name)->read(step, step.parameters(), builder);
}

}  // namespace proj_ign::vector
