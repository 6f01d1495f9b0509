#include "plugin/vector/routes.h"

#include <cmath>
#include <random>

#include "geodesy/azimuthal.h"
#include "geodesy/helmert.h"
#include "geodesy/lambert.h"
#include "geodesy/transverse_mercator.h"
#include "grid/geocentric_shift.h"
#include "ops/shared_grid.h"
#include "support/test_files.h"

namespace proj_ign::test {
namespace {

constexpr double degree = 111e3;  // metres
constexpr auto degrees = Angle::from_degrees;

/// A step in both forms. Geographic points are in radians.
struct Piece {
  std::string text;
  Formula forward, inverse;
};

Piece inverted(const Piece& piece) { return {"+inv " + piece.text, piece.inverse, piece.forward}; }

Geographic geographic(Vec3 v) { return {Angle::from_radians(v.x), Angle::from_radians(v.y), v.z}; }
Vec3 plain(const Geographic& point, double height) {
  return {point.longitude.radians(), point.latitude.radians(), height};
}

template <class Projection>
Piece projected(const std::string& text, const Projection& projection) {
  return {text,
          [=](Vec3 v) {
            const Projected point = projection.forward(geographic(v));
            return Vec3{point.easting, point.northing, v.z};
          },
          [=](Vec3 v) {
            return plain(projection.inverse({v.x, v.y}), v.z);
          }};
}

Piece utm(int zone, bool south, const std::string& ellipsoid) {
  const Origin origin{degrees(6 * zone - 183), {}, 0.9996, {500e3, south ? 1e7 : 0}};
  return projected(
      "+proj=utm +zone=" + std::to_string(zone) + (south ? " +south" : "") + " +ellps=" + ellipsoid,
      TransverseMercator::gauss_krueger(ellipsoid_named(ellipsoid).value(), origin));
}

Piece cart(const std::string& name) {
  const Ellipsoid ellipsoid = ellipsoid_named(name).value();
  return {"+proj=cart +ellps=" + name, [=](Vec3 v) { return ellipsoid.to_geocentric(geographic(v)); },
          [=](Vec3 v) { return plain(ellipsoid.to_geographic(v), ellipsoid.to_geographic(v).height); }};
}

Piece helmert(const std::string& text, Vec3 translation, Vec3 arc_seconds = {}, double ppm = 0) {
  const Helmert formula{translation, Angle::from_arc_seconds(1).radians() * arc_seconds, ppm / 1e6};
  return {"+proj=ign_helmert " + text, [=](Vec3 v) { return formula.forward(v); },
          [=](Vec3 v) { return formula.inverse(v); }};
}

Piece gr3d(const std::string& text, const std::string& grid, Vec3 guess, bool guesses) {
  const GeocentricShift shift{
      SharedGrid{source_file("grids/" + grid), GridKind::geocentric_translation}.get(), grs80, guess};
  return {"+proj=ign_gr3d " + bundled_grid(grid) + text + (guesses ? " +outside=first_guess" : ""),
          [=](Vec3 v) { return guesses ? shift.forward(v).value_or(v + guess) : shift.forward(v); },
          [=](Vec3 v) { return guesses ? shift.inverse(v).value_or(v - guess) : shift.inverse(v); }};
}

Piece height(const std::string& name) {
  const auto add =
      [grid = SharedGrid{source_file("grids/" + name), GridKind::vertical}.get()](double sign) -> Formula {
    return [=](Vec3 v) -> std::optional<Vec3> {
      const auto values = grid->at(Angle::from_radians(v.x), Angle::from_radians(v.y));
      if (!values) return std::nullopt;
      return Vec3{v.x, v.y, v.z + sign * values->front()};
    };
  };
  return {"+proj=ign_height " + bundled_grid(name), add(1), add(-1)};
}

Piece chain(const std::vector<Piece>& pieces) {
  Piece whole{"", [=](Vec3 start) {
                std::optional<Vec3> point = start;
                for (const Piece& piece : pieces) point = point ? piece.forward(*point) : std::nullopt;
                return point;
              }};
  for (const Piece& piece : pieces) whole.text += (whole.text.empty() ? "" : " +step ") + piece.text;
  return whole;
}

/// A change of datum in two dimensions.
Piece flat(const std::string& source, const Piece& shift, const std::string& target) {
  const Piece inner = chain({cart(source), shift, inverted(cart(target))});
  return {"+proj=push +v_3 +step " + inner.text + " +step +proj=pop +v_3", [=](Vec3 v) {
            auto result = inner.forward(v);
            if (result) result->z = v.z;
            return result;
          }};
}

Route route(const std::string& name, const std::vector<Piece>& pieces, Vec3 low, Vec3 high,
            double source_unit = 1, double target_unit = 1, double declined = 0) {
  const Piece whole = chain(pieces);
  return {name, "+step " + whole.text, low, high, whole.forward, source_unit, target_unit, declined};
}

std::vector<Route> make_routes() {
  constexpr double radian = degrees(1).radians();
  const Piece from_degrees{"+proj=unitconvert +xy_in=deg +xy_out=rad",
                           [](Vec3 v) {
                             return Vec3{v.x * radian, v.y * radian, v.z};
                           },
                           [](Vec3 v) {
                             return Vec3{v.x / radian, v.y / radian, v.z};
                           }};
  const Piece to_degrees = inverted(from_degrees);
  const Piece lambert2e = projected(
      "+proj=lcc +lat_1=46.8 +lat_0=46.8 +lon_0=0 +k_0=0.99987742 +x_0=600000 +y_0=2200000 +ellps=clrk80ign "
      "+pm=paris",
      Lambert{clarke1880_ign,
              {Angle::from_arc_seconds(8414.025), degrees(46.8), 0.99987742, {600e3, 2200e3}},
              degrees(46.8),
              degrees(46.8)});
  const Piece lambert93 =
      projected("+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 +ellps=GRS80",
                Lambert{grs80, {degrees(3), degrees(46.5), 1, {700e3, 6600e3}}, degrees(49), degrees(44)});
  const Piece caledonia = projected(
      "+proj=lcc +lat_0=-21.5 +lon_0=166 +lat_1=-20.5 +lat_2=-22.25 +x_0=400000 +y_0=300000 +ellps=GRS80",
      Lambert{grs80, {degrees(166), degrees(-21.5), 1, {400e3, 300e3}}, degrees(-20.5), degrees(-22.25)});
  const Piece laborde = projected(
      "+proj=gstmerc +lat_0=-21.1166666666667 +lon_0=55.5333333333333 +k_0=1 +x_0=160000 +y_0=50000 "
      "+ellps=intl",
      TransverseMercator::gauss_laborde(
          international1924, {degrees(55.5333333333333), degrees(-21.1166666666667), 1, {160e3, 50e3}}));
  const Piece adelie = projected(
      "+proj=stere +lat_0=-90 +lon_0=140 +k=0.960272946 +x_0=300000 +y_0=-2299363.482 +ellps=intl",
      Lambert::polar(international1924, {degrees(140), degrees(-90), 0.960272946, {300e3, -2299363.482}}));
  const Piece web{"+proj=webmerc +lat_0=0 +lon_0=0 +x_0=0 +y_0=0 +ellps=WGS84", [](Vec3 v) {
                    return Vec3{wgs84.a * v.x, wgs84.a * isometric_latitude(unit_sphere, v.y), v.z};
                  }};
  const Vec3 t0{-168, -60, 320};
  const Piece ntf = gr3d("", "gr3df97a.txt", t0, true);
  const Piece ntf_strict = gr3d("", "gr3df97a.txt", t0, false);
  const Piece ed50 = helmert("+x=84 +y=37 +z=-437", {84, 37, -437});
  const Piece reunion =
      helmert("+x=789.524 +y=-626.486 +z=-89.904 +rx=0.6006 +ry=76.7946 +rz=-10.5788 +s=-32.3241",
              {789.524, -626.486, -89.904}, {0.6006, 76.7946, -10.5788}, -32.3241);
  const Piece noumea =
      gr3d(" +x=-11.64 +y=-348.6 +z=291.98", "gr3dnc02b.igngrid", {-11.64, -348.6, 291.98}, false);
  const Piece translation = helmert("+x=324.912 +y=153.282 +z=172.026", {324.912, 153.282, 172.026});

  return {
      route("Lambert2eToLambert93", {inverted(lambert2e), flat("clrk80ign", ntf, "GRS80"), lambert93},
            {-200e3, 1400e3, -100}, {1400e3, 2950e3, 4900}),
      route("Lambert93ToLambert2e",
            {inverted(lambert93), flat("GRS80", inverted(ntf_strict), "clrk80ign"), lambert2e},
            {0, 5950e3, -100}, {1350e3, 7250e3, 4900}, 1, 1, 0.25),
      route("NtfToWebMercator", {from_degrees, cart("clrk80ign"), ntf_strict, inverted(cart("WGS84")), web},
            {-5.6, 40.9, -100}, {10.1, 52.1, 9000}, degree, 1, 0.05),
      route("Lambert93ToLaea",
            {inverted(lambert93),
             projected("+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80",
                       Azimuthal{grs80, {degrees(10), degrees(52), 1, {4321e3, 3210e3}}})},
            {0, 5950e3, -100}, {1350e3, 7250e3, 4900}),
      route("NtfGeocentric", {ntf}, {4195e3, 160e3, 4775e3}, {4205e3, 180e3, 4785e3}),
      route("Ed50ToLambert93",
            {inverted(utm(31, false, "intl")), cart("intl"), inverted(ed50), ntf, inverted(cart("GRS80")),
             lambert93},
            {-200e3, 4550e3, 0}, {1100e3, 5700e3, 4900}),
      route("Lambert93Altitude", {inverted(lambert93), height("raf20.igngrid"), to_degrees},
            {50e3, 6050e3, 0}, {1250e3, 7150e3, 4900}, 1, degree, 0.25),
      route("KerguelenSpline", {from_degrees, inverted(height("ggker08v2.igngrid")), utm(42, true, "GRS80")},
            {67, -50.5, 0}, {71, -48, 1900}, degree, 1, 0.01),
      route("GaussLabordeToUtm", {inverted(laborde), flat("intl", reunion, "GRS80"), utm(40, true, "GRS80")},
            {0, -100e3, 0}, {300e3, 200e3, 3100}),
      route("UtmToGaussLaborde",
            {inverted(utm(40, true, "GRS80")), cart("GRS80"), inverted(reunion), inverted(cart("intl")),
             laborde},
            {200e3, 7550e3, 0}, {500e3, 7800e3, 3100}),
      route("NewCaledonia", {from_degrees, flat("intl", noumea, "GRS80"), caledonia}, {166.28, -22.35, 0},
            {166.72, -22.09, 1600}, degree, 1, 0.15),
      route("SouthernLambert", {inverted(caledonia), to_degrees}, {-500e3, -400e3, 0}, {1300e3, 1000e3, 0}, 1,
            degree),
      route("TerreAdelie",
            {from_degrees, cart("GRS80"), inverted(translation), inverted(cart("intl")), adelie},
            {130, -75, 0}, {146, -64, 3000}, degree),
      route("WholeUtmZoneAndBeyond", {from_degrees, utm(30, false, "GRS80")}, {-18, -80, 0}, {12, 80, 0},
            degree),
      route("AnywhereOnEarth", {from_degrees, cart("intl"), translation, inverted(cart("GRS80")), to_degrees},
            {-179.9, -82, -10e3}, {179.9, 82, 10e3}, degree, degree),
      route("ToGeocentric", {from_degrees, cart("GRS80"), reunion}, {-179.9, -82, -7e3}, {179.9, 82, 7e3},
            degree),
      route("WebMercator", {from_degrees, web}, {-179.9, -85, 0}, {179.9, 85, 0}, degree),
      {"GradsFromParis",
       "+step +proj=axisswap +order=2,1 +step +proj=unitconvert +xy_in=grad +xy_out=rad +step +inv "
       "+proj=longlat "
       "+ellps=clrk80ign +pm=paris +step +proj=geogoffset +dlon=1.5 +dlat=-2 +dh=3 +step +proj=tmerc "
       "+lat_0=46 "
       "+lon_0=2 +k=0.9999 +x_0=1000 +y_0=2000 +a=6378249.2 +b=6356515 +step +proj=axisswap +order=-2,1,-3",
       {45, -9, 0},
       {58, 9, 100},
       {},
       degree},
      {"SecantPolar",
       "+step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=stere +lat_0=-90 +lat_ts=-67 +lon_0=140 "
       "+x_0=300000 +y_0=-2299363.4878 +ellps=intl",
       {130, -75, 0},
       {146, -64, 0},
       {},
       degree},
      {"Mercator",
       "+step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=merc +lon_0=3 +k=0.99 +x_0=5 +y_0=7 "
       "+ellps=intl",
       {-170, -84, 0},
       {170, 84, 0},
       {},
       degree},
      {"StockHelmerts",
       "+step +proj=unitconvert +xy_in=deg +z_in=km +xy_out=rad +z_out=m +step +proj=cart +ellps=GRS80 +step "
       "+inv "
       "+proj=helmert +x=-789.99 +y=627.333 +z=89.685 +rx=-0.6072 +ry=-76.8019 +rz=10.568 +s=32.2083 "
       "+convention=coordinate_frame +step +proj=helmert +x=1 +rx=2 +ry=3 +rz=4 +s=5 "
       "+convention=position_vector "
       "+step +proj=affine +xoff=3 +s12=1e-6 +s33=1.00001",
       {55, -22, 0},
       {56, -20, 3},
       {},
       degree},
      {"Epochs",
       "+step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=cart +ellps=GRS80 +step +proj=helmert "
       "+x=0.05 "
       "+y=0.04 +z=-0.08 +rx=0.0017 +ry=0.0103 +rz=-0.0166 +s=0.002 +dx=0.001 +dy=0.002 +dz=-0.003 "
       "+drx=8.1e-05 "
       "+dry=0.00049 +drz=-0.000792 +ds=0.0011 +t_epoch=2010 +convention=position_vector +step +proj=push "
       "+v_4 "
       "+step +proj=set +v_4=2019 +step +inv +proj=helmert +dx=0.1 +drz=0.01 +t_epoch=1989 "
       "+convention=coordinate_frame +step +proj=pop +v_4 +step +inv +proj=helmert +dry=0.002 +t_epoch=2000 "
       "+convention=position_vector +step +inv +proj=cart +ellps=GRS80 +step +proj=unitconvert +xy_in=rad "
       "+xy_out=deg",
       {-179, -80, 0},
       {179, 80, 4000},
       {},
       degree,
       degree},
      {"ParametersChosenByZ",
       "+step +proj=push +v_4 +step +proj=set +v_4=0 +step +proj=push +v_3 +step +proj=affine +s33=5e-8 "
       "+zoff=0.416125 "
       "+omit_inv +step +proj=affine +zoff=6755399441055744 +omit_inv +step +proj=affine "
       "+zoff=-6755399441055744 "
       "+omit_inv +step +proj=axisswap +order=1,2,4,3 +omit_inv +step +proj=pop +v_3 +step +proj=helmert "
       "+dx=0.4543 "
       "+dz=10.3033 +drx=0.36311 +t_epoch=0 +convention=position_vector +omit_inv +step +proj=pop +v_4 "
       "+step +inv +proj=cart +ellps=GRS80 +step +proj=unitconvert +xy_in=rad +xy_out=deg",
       {2.973e6, -5.386e6, 1.672e6},
       {2.982e6, -5.379e6, 1.682e6},
       {},
       1,
       degree},
      {"HeightOnAnOldDatum",
       "+step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=push +v_1 +v_2 +step +proj=push +v_3 "
       "+step "
       "+proj=set +v_3=0 +omit_inv +step +proj=cart +ellps=clrk80ign +step " +
           ntf_strict.text +
           " +step +inv +proj=cart "
           "+ellps=GRS80 +step +proj=pop +v_3 +step " +
           height("raf20.igngrid").text +
           " +step +proj=affine +zoff=5 +omit_fwd "
           "+step +proj=pop +v_1 +v_2 +step +proj=unitconvert +xy_in=rad +xy_out=deg",
       {-6, 41.5, 0},
       {9, 52, 4000},
       {},
       degree,
       degree,
       0.2},
  };
}

}  // namespace

std::string bundled_grid(const std::string& file) {
  return "+grid=\"" + source_file("grids/" + file).string() + '"';
}

const std::vector<Route>& routes() {
  static const std::vector<Route> all = make_routes();
  return all;
}

Cloud scatter(Vec3 low, Vec3 high, std::size_t count) {
  std::mt19937_64 random{1997};
  Cloud cloud;
  for (std::size_t i = 0; i < count; ++i) {
    const auto between = [&](double from, double to, unsigned axis) {
      const double share =
          i < 8 ? static_cast<double>(i >> axis & 1) : std::generate_canonical<double, 53>(random);
      return from + (to - from) * share;
    };
    cloud.x.push_back(between(low.x, high.x, 0));
    cloud.y.push_back(between(low.y, high.y, 1));
    cloud.z.push_back(between(low.z, high.z, 2));
    cloud.epoch.push_back(i % 7 == 3 ? HUGE_VAL : between(1980, 2040, 0));
  }
  return cloud;
}

}  // namespace proj_ign::test
