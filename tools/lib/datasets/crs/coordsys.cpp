#include "datasets/crs/coordsys.h"

#include <algorithm>
#include <cmath>

#include "base/wording.h"
#include "datasets/gdal/reference.h"
#include "registry/figures.h"

namespace proj_ign::datasets {
namespace {

// MapInfo's numbers.
constexpr int longitude_latitude = 1;
constexpr int conic = 3;
constexpr int transverse = 8;
constexpr int own_datum = 999;
constexpr int metre = 7;

/// The clause as WKT 1, if it has only the registry's datums, ellipsoids and usual projections.
std::optional<std::string> usual_wkt(const std::vector<double>& numbers) {
  std::size_t next = 0;
  const auto take = [&] { return next < numbers.size() ? numbers[next++] : NAN; };
  const double method = std::fmod(take(), 2000);  // 2000 more says that bounds follow
  const double number = take();
  const auto* datum = registry::find(registry::mapinfo_datums(), &registry::MapInfoDatum::number, number);
  const auto* ellipsoid = datum != nullptr      ? datum->ellipsoid
                          : number == own_datum ? registry::find(registry::mapinfo_ellipsoids(),
                                                                 &registry::MapInfoEllipsoid::number, take())
                                                : nullptr;
  if (ellipsoid == nullptr) return std::nullopt;
  std::string shift;
  for (int i = 0; datum == nullptr && i < 3; ++i)
    shift += cat(i == 0 ? ",TOWGS84[" : ",", take(), i == 2 ? "]" : "");
  const std::string geographic =
      cat(R"(GEOGCS["unnamed",DATUM[")", datum != nullptr ? datum->name : "", R"(",SPHEROID["unnamed",)",
          ellipsoid->ellipsoid.a, ',', 1 / ellipsoid->ellipsoid.f, ']', shift, R"(],PRIMEM["unnamed",)",
          datum != nullptr ? datum->meridian : 0, R"(],UNIT["degree",0.0174532925199433]])");
  if (method == longitude_latitude) return geographic;
  if ((method != conic && method != transverse) || take() != metre) return std::nullopt;
  std::string wkt = cat(R"(PROJCS["unnamed",)", geographic, R"(,PROJECTION[")",
                        method == conic ? "Lambert_Conformal_Conic_2SP" : "Transverse_Mercator", "\"]");
  const char* own = method == conic ? "standard_parallel_1 standard_parallel_2" : "scale_factor";
  for (const std::string& name :
       split(cat("central_meridian latitude_of_origin ", own, " false_easting false_northing"), " ")) {
    if (next == numbers.size()) return std::nullopt;
    wkt += cat(R"(,PARAMETER[")", name, "\",", take(), ']');
  }
  return wkt + R"(,UNIT["metre",1]])";
}

/// Where the scale of a tangent cone that was shrunk is true, on one side of its origin.
double true_parallel(const Projection& cone, const Ellipsoid& ellipsoid, double side) {
  const double e = std::sqrt(ellipsoid.f * (2 - ellipsoid.f));
  const double exponent = std::sin(Angle::from_degrees(cone.latitude).radians());
  const auto radius_ratio = [&](double degrees) {
    const Angle latitude = Angle::from_degrees(degrees);
    const double sine = std::sin(latitude.radians());
    return std::exp(-exponent * (std::atanh(sine) - e * std::atanh(e * sine))) /
           (ellipsoid.normal_radius(latitude) * std::cos(latitude.radians()));
  };
  double inside = cone.latitude;
  double outside = cone.latitude + 15 * side;
  for (int step = 0; step < 60; ++step) {
    const double middle = (inside + outside) / 2;
    (cone.scale * radius_ratio(middle) < radius_ratio(cone.latitude) ? inside : outside) = middle;
  }
  return inside;
}

/// Bounds are multiples of it.
double mapinfo_unit(const route::Horizontal& system) {
  return system.geometry == Geometry::geographic ? 0.1 : 10'000;
}

const registry::MapInfoDatum* mapinfo_datum_of(const route::Horizontal& system) {
  const registry::Frame* frame = system.shared_frame != nullptr ? system.shared_frame : system.frame;
  const registry::MapInfoDatum* found = nullptr;
  for (const registry::MapInfoDatum& datum : registry::mapinfo_datums()) {
    const bool is_any_modern = datum.frame == nullptr && found == nullptr && frame->has_heights() &&
                               registry::ellipsoid_gap(datum.ellipsoid->ellipsoid, frame->ellipsoid) < 1e-3;
    // The later one of NTF's two is from Paris, as its projections are.
    if (is_any_modern || (datum.frame == frame && (system.projection || datum.meridian == system.meridian)))
      found = &datum;
  }
  return found;
}

std::optional<std::string> own_datum_words(const registry::Frame& frame) {
  for (const auto& [number, ellipsoid] : registry::mapinfo_ellipsoids()) {
    if (const auto& shift = frame.approximation;
        shift && registry::ellipsoid_gap(ellipsoid, frame.ellipsoid) < 1e-5)
      return cat(own_datum, ", ", number, ", ", shift->x, ", ", shift->y, ", ", shift->z);
  }
  return std::nullopt;
}

}  // namespace

Definition read_coordsys(std::string_view clause) {
  const std::string small = lower(clause);
  if (contains(small, "nonearth")) return {.name = "NonEarth", .is_local = true};
  if (contains(small, "affine"))
    throw DataError{tr("its MapInfo CoordSys has an affine transformation, and so is no French system")};
  std::vector<double> numbers;
  for (const std::string& word : split(small.substr(0, small.find("bounds")), " ,\t\r\n")) {
    if (const auto number = parse_number(word); number || word.starts_with('"'))
      numbers.push_back(number.value_or(word == "\"m\"" ? metre : -1));
  }
  const double datum = numbers.size() > 1 ? numbers[1] : 0;
  const auto wkt = usual_wkt(numbers);
  auto definition = wkt ? read_wkt1(*wkt) : definition_of_coordsys(printable(clause));
  if (!definition)
    throw DataError{tr("the MapInfo clause {clause} cannot be read", {{"clause", excerpt(clause)}})};
  definition->origin = tr("a MapInfo CoordSys with datum {number}", {{"number", datum}});
  // GDAL gives WGS 84 for any datum that it does not know. That of Web Mercator is 157.
  if (!wkt && definition->datum == "WGS_1984" && datum != 104 && datum != 157 && datum != 0)
    definition->datum.clear();
  return *definition;
}

std::optional<std::string> coordsys_of(const route::Horizontal& system) {
  if (system.frame == nullptr || system.unit != 1 || system.other_projection) return std::nullopt;
  const registry::MapInfoDatum* datum = mapinfo_datum_of(system);
  const auto datum_words = datum != nullptr ? cat(datum->number) : own_datum_words(*system.frame);
  if (!datum_words) return std::nullopt;
  const std::string start = "CoordSys Earth Projection ";
  if (!system.projection) return cat(start, longitude_latitude, ", ", *datum_words);
  Projection projection = *system.projection;
  if (projection.method == Projection::Method::web_mercator) return start + R"(10, 157, "m", 0)";
  const bool is_conic = projection.method == Projection::Method::lambert;
  if (!is_conic && projection.method != Projection::Method::transverse_mercator) return std::nullopt;
  if (is_conic && projection.scale != 1) {
    projection.parallel_1 = true_parallel(projection, system.ellipsoid, -1);
    projection.parallel_2 = true_parallel(projection, system.ellipsoid, 1);
  }
  const auto text = [](double value) { return ", " + rounded(value, 12); };
  return cat(start, is_conic ? conic : transverse, ", ", *datum_words, R"(, "m")",
             text(projection.longitude - (datum != nullptr ? datum->meridian : 0)), text(projection.latitude),
             is_conic ? text(projection.parallel_1) + text(projection.parallel_2) : text(projection.scale),
             ", ", rounded(projection.easting, 6), ", ", rounded(projection.northing, 6));
}

Box mapinfo_extent(const Layer& layer, const LayerTransform& transform) {
  const route::Horizontal& source = transform.source().horizontal;
  const route::Horizontal& target = transform.target().horizontal;
  // The corners need not be where the route serves, and a datum's shift is less than the margin.
  const Box box = layer.extent.value_or(target.areas.at(0));
  std::array x{box.west, box.east, box.west, box.east};
  std::array y{box.south, box.south, box.north, box.north};
  std::array<double, 4> z{};
  if (layer.extent) {
    for (std::size_t i = 0; i < x.size(); ++i)
      std::tie(x[i], y[i]) = std::pair{x[i] * source.unit, y[i] * source.unit};
    route::Locator{source}.locate(x, y, z);
  }
  route::Locator{target}.coordinates(x, y, z);
  const auto [west, east] = std::ranges::minmax(x);
  const auto [south, north] = std::ranges::minmax(y);
  const double margin = 0.05 * std::max(east - west, north - south) + mapinfo_unit(target);
  return {west - margin, south - margin, east + margin, north + margin};
}

Box mapinfo_bounds(const LayerJob& job) {
  const auto [west, south, east, north] = mapinfo_extent(job.layer, *job.transform);
  const double unit = mapinfo_unit(job.transform->target().horizontal);
  const double needed = std::max(east - west, north - south) / 2;
  const double half = unit * std::pow(10, std::max(1.0, std::ceil(std::log10(needed / unit))));
  const auto middle = [&](double low, double high) { return std::round((low + high) / 2 / unit) * unit; };
  return {middle(west, east) - half, middle(south, north) - half, middle(west, east) + half,
          middle(south, north) + half};
}

}  // namespace proj_ign::datasets
