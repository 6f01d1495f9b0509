#include <algorithm>
#include <cmath>
#include <initializer_list>

#include "base/error.h"
#include "base/text.h"
#include "base/wording.h"
#include "datasets/crs/definition.h"

namespace proj_ign::datasets {
namespace {

constexpr int max_wkt_depth = 16;
constexpr std::string_view wkt_blanks = " \t\r\n";

struct Node {
  std::string text;
  std::vector<Node> children;

  const Node* find(std::string_view keyword) const {
    const auto found = std::find_if(children.begin(), children.end(), [&](const Node& child) {
      return !child.children.empty() && key_of(child.text) == keyword;
    });
    return found != children.end() ? &*found : nullptr;
  }

  const Node& get(std::string_view keyword) const {
    if (const Node* child = find(keyword)) return *child;
    throw DataError{
        tr("the WKT's {node} has no {keyword}", {{"node", printable(text)}, {"keyword", keyword}})};
  }

  std::string name() const { return printable(children.front().text); }

  double number(std::size_t index) const {
    const auto value = index < children.size() ? parse_number(children[index].text) : std::nullopt;
    if (!value)
      throw DataError{tr("in the WKT, {node} {name} lacks a number",
                         {{"node", printable(text)}, {"name", excerpt(name())}})};
    return *value;
  }
};

void skip_blanks(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(wkt_blanks), text.size()));
}

Node parse(std::string_view& text, int depth) {
  if (depth > max_wkt_depth) throw DataError{tr("the WKT is nested too deeply")};
  skip_blanks(text);
  const bool quoted = text.starts_with('"');
  const std::size_t end = quoted ? text.find('"', 1) : text.find_first_of(",[]()");
  if (end == std::string_view::npos) throw DataError{tr("the WKT is cut short")};
  Node node{std::string{quoted ? text.substr(1, end - 1) : trim(text.substr(0, end))}};
  text.remove_prefix(quoted ? end + 1 : end);
  if (quoted || (text[0] != '[' && text[0] != '(')) return node;
  do {
    text.remove_prefix(1);
    node.children.push_back(parse(text, depth + 1));
    skip_blanks(text);
  } while (text.starts_with(','));
  if (text.empty()) throw DataError{tr("the WKT is cut short")};
  if (text[0] != ']' && text[0] != ')')
    throw DataError{tr("in the WKT, a comma is missing before {text}", {{"text", excerpt(text)}})};
  text.remove_prefix(1);
  return node;
}

/// To degrees. Files round the size of a grad or a degree, and mean the exact one.
double angular_unit(const Node& geographic) {
  const double degrees = Angle::from_radians(geographic.get("unit").number(1)).degrees();
  for (const double exact : {1.0, 0.9}) {
    if (std::abs(degrees - exact) < 1e-4) return exact;
  }
  return degrees;
}

void read_datum(const Node& system, Definition& definition) {
  const Node& datum = system.get("datum");
  definition.datum = datum.name();
  const Node& spheroid = datum.get("spheroid");
  const double inverse_flattening = spheroid.number(2);
  definition.figures.ellipsoid = {spheroid.number(1), inverse_flattening == 0 ? 0 : 1 / inverse_flattening};
  if (const Node* shift = datum.find("towgs84")) {
    const auto part = [&](std::size_t i) { return i < shift->children.size() ? shift->number(i) : 0; };
    const double radians = Angle::from_arc_seconds(1).radians();
    definition.figures.to_wgs84 = {
        {part(0), part(1), part(2)}, radians * Vec3{part(3), part(4), part(5)}, part(6) * 1e-6};
  }
  // Under a unit of grads, the standard has the meridian in grads, while GDAL and Esri write degrees. Paris,
  // at 2.597 or 2.337, tells which.
  const double meridian = system.get("primem").number(1);
  definition.figures.meridian = std::abs(meridian - 2.597) < 0.01 ? meridian * 0.9 : meridian;
  // GDAL's GeoTIFF writer converts a meridian in grads once too often, and Paris comes back as this.
  if (std::abs(meridian - 0.0297376) < 1e-6) definition.figures.meridian = 2.5969213 * 0.9;
}

class Parameters {
 public:
  Parameters(const Node& projected, double degrees, double metres)
      : projected_{projected}, degrees_{degrees}, metres_{metres} {}

  std::optional<double> find(std::initializer_list<std::string_view> keys) const {
    for (const Node& child : projected_.children) {
      const bool parameter = !child.children.empty() && key_of(child.text) == "parameter";
      if (parameter && std::count(keys.begin(), keys.end(), key_of(child.name())) > 0) return child.number(1);
    }
    return std::nullopt;
  }
  double angle(std::initializer_list<std::string_view> keys, double otherwise = 0) const {
    const auto value = find(keys);
    return value ? *value * degrees_ : otherwise;
  }
  double length(std::initializer_list<std::string_view> keys) const {
    return find(keys).value_or(0) * metres_;
  }

 private:
  const Node& projected_;
  double degrees_;
  double metres_;
};

std::optional<Projection> projection_of(const Definition& definition, const Parameters& given) {
  const double latitude = given.angle(
      {"latitudeoforigin", "latitudeofcenter", "latitudeofnaturalorigin", "latitudeoffalseorigin"});
  const double parallel = given.angle(
      {"standardparallel1", "latitudeof1ststandardparallel", "latitudeofstandardparallel"}, latitude);
  const double longitude = given.angle({"centralmeridian", "longitudeofcenter", "longitudeoforigin",
                                        "longitudeofnaturalorigin", "longitudeoffalseorigin"});
  const double scale = given.find({"scalefactor", "scalefactoratnaturalorigin"}).value_or(1);
  const double northing = given.length({"falsenorthing", "northingatfalseorigin"});

  const std::string method = key_of(definition.method);
  const auto has = [&](std::string_view word) { return method.find(word) != std::string::npos; };
  Projection projection{{},
                        latitude,
                        longitude + definition.figures.meridian,
                        scale,
                        latitude,
                        latitude,
                        given.length({"falseeasting", "eastingatfalseorigin"}),
                        northing};
  using enum Projection::Method;
  if (has("lambert") && has("conic") && !has("belgium") && !has("west")) {
    projection.parallel_1 = parallel;
    projection.parallel_2 = given.angle({"standardparallel2", "latitudeof2ndstandardparallel"}, parallel);
  } else if (has("schreiber") || has("gausslaborde")) {
    projection.method = gauss_laborde;
  } else if (method == "transversemercator" || method == "gausskruger") {
    projection.method = transverse_mercator;
  } else if (has("lambertazimuthal")) {
    projection.method = azimuthal;
  } else if (has("stereographic") && (has("pol") || std::abs(latitude) == 90)) {
    projection.method = polar;
    projection.latitude = std::copysign(90, parallel);
    projection.parallel_1 = projection.parallel_2 = parallel;
    if (has("variantc")) {  // counts from the standard parallel, whose radius is true
      const Angle at = Angle::from_degrees(parallel);
      projection.northing +=
          std::copysign(definition.figures.ellipsoid.normal_radius(at) * std::cos(at.radians()), parallel);
    }
  } else {
    return std::nullopt;
  }
  // A parameter that we do not read, such as a rotation, would be lost.
  if (given.find({"azimuth", "rectifiedgridangle", "xyplanerotation", "ellipsoidscalingfactor"})
          .value_or(0) != 0)
    return std::nullopt;
  return projection;
}

void read_horizontal(const Node& system, Definition& definition) {
  const std::string kind = key_of(system.text);
  definition.name = system.name();
  if (const Node* code = system.find("authority"); code != nullptr && code->children.size() > 1) {
    definition.claimed_code = cat(code->name(), ':', printable(code->children[1].text));
  }
  if (kind == "geogcs") {
    definition.figures.geometry = Geometry::geographic;
    definition.figures.unit = angular_unit(system);
    definition.has_ellipsoidal_height = system.find("linunit") != nullptr;  // as Esri writes it
    return read_datum(system, definition);
  }
  definition.is_local = kind == "localcs";
  if (definition.is_local) return;
  definition.figures.unit = system.get("unit").number(1);
  if (kind == "geoccs") {
    definition.figures.geometry = Geometry::geocentric;
    return read_datum(system, definition);
  }
  const Node& geographic = system.get("geogcs");
  read_datum(geographic, definition);
  definition.method = system.get("projection").name();
  definition.figures.projection =
      projection_of(definition, {system, angular_unit(geographic), definition.figures.unit});
}

}  // namespace

bool is_wkt1(std::string_view text) {
  const std::size_t bracket = text.substr(0, 100).find_first_of("[(");
  if (bracket == std::string_view::npos) return false;
  const std::string keyword = lower(trim(text.substr(0, bracket)));
  return keyword == "projcs" || keyword == "geogcs" || keyword == "geoccs" || keyword == "compd_cs" ||
         keyword == "local_cs";
}

Definition read_wkt1(std::string_view text) {
  if (!is_wkt1(text)) throw DataError{tr("this is not WKT")};
  Definition definition{.wkt = cat(text)};
  Node root = parse(text, 0);
  skip_blanks(text);
  if (text.starts_with(',')) {  // Esri's compound systems are two nodes in a row
    text.remove_prefix(1);
    root = {"COMPD_CS", {{}, std::move(root), parse(text, 0)}};
  }
  if (key_of(root.text) != "compdcs") {
    read_horizontal(root, definition);
    return definition;
  }
  const Node* plane = root.find("projcs") != nullptr ? root.find("projcs") : root.find("localcs");
  read_horizontal(plane != nullptr ? *plane : root.get("geogcs"), definition);
  if (const Node* vertical = root.find("vertcs")) {
    definition.vertical_name = vertical->name();
    const Node* datum =
        vertical->find("vertdatum") != nullptr ? vertical->find("vertdatum") : vertical->find("vdatum");
    if (datum != nullptr) definition.vertical_datum = datum->name();
    // Esri gives a geodetic datum to such heights, and OGC the type 2002.
    definition.has_ellipsoidal_height =
        vertical->find("datum") != nullptr ||
        (datum != nullptr && datum->children.size() > 1 && datum->children[1].text == "2002");
    if (definition.has_ellipsoidal_height) definition.vertical_name.clear();
  }
  return definition;
}

}  // namespace proj_ign::datasets
