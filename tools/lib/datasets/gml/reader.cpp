#include "datasets/gml/reader.h"

#include <algorithm>
#include <numbers>
#include <unordered_map>
#include <utility>

#include "base/wording.h"
#include "datasets/crs/spellings.h"

namespace proj_ign::datasets::gml {

enum class Reader::Kind : std::uint8_t {
  other,
  member,
  bounded_by,
  envelope,
  geometry,
  arc,
  circle,
  centred_arc,
  unsupported,
  // Those that hold numbers.
  position,
  position_list,
  coordinates,
  coord,
  ordinate,
  radius,
  angle
};

namespace {

constexpr std::size_t max_systems = 64;
constexpr std::size_t max_value_bytes = 300;

bool is_xml_blank(char letter) { return letter <= ' ' && letter >= 0; }

}  // namespace

Reader::Reader(const std::filesystem::path& path, route::Elsewhere& elsewhere)
    : XmlReader{path}, elsewhere_{elsewhere} {
  elements_.push_back({Kind::other});
}

bool Reader::is_gml(std::string_view prefix) const {
  const auto found = std::find_if(prefixes_.rbegin(), prefixes_.rend(),
                                  [&](const auto& each) { return each.first == prefix; });
  return found != prefixes_.rend() && found->second;
}

std::size_t Reader::system_of(std::string_view name) {
  if (systems_[last_system_].name == name) return last_system_;
  last_system_ =
      static_cast<std::size_t>(std::ranges::find(systems_, name, &System::name) - systems_.begin());
  if (last_system_ < systems_.size()) return last_system_;
  if (systems_.size() > max_systems)
    throw DatasetError{"limit",
                       tr("it names more systems than the limit of {count}", {{"count", max_systems}})};
  System& system = systems_.emplace_back(System{cat(name)});
  const auto codes = codes_in(name);
  if (const auto texts = codes.empty() ? std::nullopt : texts_of(codes[0].text(), elsewhere_)) {
    // By custom, and in GDAL, the two oldest spellings have the easting or the longitude first.
    const std::string small = lower(name);
    const bool has_own_order = (small.starts_with("urn:") || small.starts_with("http")) &&
                               small.find(".xml#") == npos && small.find("crs84") == npos;
    system.has_north_first = has_own_order && texts->has_north_first;
    if (codes.size() > 1 || texts->has_ellipsoidal_height || texts->wkt1.starts_with("COMPD_CS"))
      system.dimension = 3;
  }
  return last_system_;
}

void Reader::read_attributes(Element& element, const char** attributes) {
  std::optional<std::size_t> named_by;
  std::string_view id;
  std::optional<double> last_number;
  for (std::size_t i = 0; attributes[2 * i] != nullptr; ++i) {
    const std::string_view name = attributes[2 * i];
    const std::string_view value = attributes[2 * i + 1];
    if (name == "srsName") {
      named_by = i;
      if (!trim(value).empty()) element.system = system_of(trim(value));
    } else if (name == "srsDimension" || (name == "dimension" && element.is_in_geometry)) {
      const double dimension = parse_number(trim(value)).value_or(0);
      if (dimension != 2 && dimension != 3 && dimension != 4)
        refuse(tr("a position is not made of two numbers or more"));
      element.dimension = static_cast<std::size_t>(dimension);
    } else if (name == "fid" || name == "id" || name.ends_with(":id")) {
      id = value;
    } else if (wants_values && !element.is_in_geometry) {
      const auto number = !value.empty() && is_digit(value.back()) ? parse_number(value) : std::nullopt;
      if (const auto before = std::exchange(last_number, number); before && number)
        attribute_pair(name, {*before, *number});
    } else if (element.kind == Kind::coordinates && !value.empty()) {
      if (name == "decimal") decimal_mark_ = value[0];
      if (name == "cs") between_numbers_ = value[0];
      if (name == "ts") between_tuples_ = value[0];
    } else if (element.kind == Kind::angle && name == "uom") {
      const std::string unit = lower(value);
      degrees_per_unit_ = unit.starts_with("rad") || unit.ends_with("9101") ? 180 / std::numbers::pi
                          : unit.starts_with("gr") || unit == "gon" || unit.ends_with("9105") ? 0.9
                                                                                              : 1;
    }
  }
  const bool is_outermost = element.is_in_geometry && !elements_.back().is_in_geometry;
  if (element.is_feature || (is_outermost && !is_in_feature_ && element.kind != Kind::envelope))
    begin_feature(id);
  element.has_foreign_system = named_by && !element.is_in_geometry;
  if (element.has_foreign_system) has_digits_ = false;
  if (named_by || (is_outermost && element.system == 0)) system_named(element.system, named_by);
  for (std::size_t i = 0; element.is_in_geometry && attributes[2 * i] != nullptr; ++i) {
    const std::string_view name = attributes[2 * i];
    if (name == "axisLabels" || name == "uomLabels") axes_named(element.system, i);
  }
}

void Reader::start(std::string_view name, const char** attributes) {
  static const auto kinds = [] {
    std::unordered_map<std::string_view, Kind> table;
    const auto add = [&](Kind kind, std::initializer_list<std::string_view> names) {
      for (const std::string_view each : names) table[each] = kind;
    };
    add(Kind::geometry, {"Point",
                         "LineString",
                         "LinearRing",
                         "Polygon",
                         "Curve",
                         "Ring",
                         "Surface",
                         "Solid",
                         "Tin",
                         "TriangulatedSurface",
                         "PolyhedralSurface",
                         "OrientableCurve",
                         "OrientableSurface",
                         "CompositeCurve",
                         "CompositeSurface",
                         "CompositeSolid",
                         "GeometricComplex",
                         "MultiPoint",
                         "MultiLineString",
                         "MultiCurve",
                         "MultiPolygon",
                         "MultiSurface",
                         "MultiSolid",
                         "MultiGeometry",
                         "GeometryCollection",
                         "SimplePolygon",
                         "SimpleRectangle",
                         "SimpleTriangle",
                         "SimpleMultiPoint"});
    add(Kind::bounded_by, {"boundedBy"});
    add(Kind::envelope, {"Envelope", "EnvelopeWithTimePeriod", "Box"});
    add(Kind::arc, {"Arc", "ArcString", "SimpleArc", "SimpleArcString"});
    add(Kind::circle, {"Circle", "SimpleCircle"});
    add(Kind::centred_arc, {"ArcByCenterPoint", "CircleByCenterPoint"});
    add(Kind::unsupported,
        {"ArcByBulge", "ArcStringByBulge", "Clothoid", "AffinePlacement", "OffsetCurve", "CubicSpline",
         "RectifiedGrid", "vector", "SimpleArcByBulge", "SimpleArcStringByBulge", "SimpleArcByCenterPoint"});
    add(Kind::position, {"pos", "lowerCorner", "upperCorner"});
    add(Kind::position_list, {"posList"});
    add(Kind::coordinates, {"coordinates"});
    add(Kind::coord, {"coord"});
    add(Kind::ordinate, {"X", "Y", "Z"});
    add(Kind::radius, {"radius"});
    add(Kind::angle, {"startAngle", "endAngle"});
    return table;
  }();
  if (reads_numbers_) refuse(tr("a position is not made of two numbers or more"));
  const Element& parent = elements_.back();
  Element element{Kind::other, parent.system, parent.dimension, parent.envelope_dimension,
                  parent.is_in_geometry};
  element.vertices_before = vertices_;
  element.prefixes_before = prefixes_.size();
  for (const char** attribute = attributes; *attribute != nullptr; attribute += 2) {
    const std::string_view key = attribute[0];
    if (key == "xmlns" || key.starts_with("xmlns:"))
      prefixes_.emplace_back(key.substr(std::min<std::size_t>(6, key.size())),
                             std::string_view{attribute[1]}.find("opengis.net/gml") != npos);
  }
  const std::size_t colon = name.find(':');
  const std::string_view local = name.substr(colon + 1);
  const bool is_of_gml = is_gml(colon == npos ? "" : name.substr(0, colon));
  if (const auto found = is_of_gml ? kinds.find(local) : kinds.end(); found != kinds.end())
    element.kind = found->second;
  if ((element.kind == Kind::ordinate && parent.kind != Kind::coord) ||
      (element.kind >= Kind::radius && !centred_arc_))
    element.kind = Kind::other;
  if (!element.is_in_geometry && (local == "featureMember" || local == "featureMembers" ||
                                  local == "member" || local == "cityObjectMember"))
    element.kind = Kind::member;
  // WFS has a boundedBy of its own.
  if (local == "boundedBy" && !is_of_gml && name.starts_with("wfs:")) element.kind = Kind::bounded_by;
  if (element.kind == Kind::unsupported) {
    throw DatasetError{"not_converted", tr("it has a geometry of a kind that cannot be converted, {name}",
                                           {{"name", excerpt(name)}})};
  }
  element.is_in_geometry = element.is_in_geometry || element.kind >= Kind::envelope;
  element.is_feature = parent.kind == Kind::member && !element.is_in_geometry;
  is_in_feature_ = is_in_feature_ || element.is_feature;
  element.has_bounds =
      !element.is_in_geometry && element.kind != Kind::bounded_by && element.kind != Kind::member;
  if (element.has_bounds) open_bounds();

  decimal_mark_ = '.';
  between_numbers_ = element.kind == Kind::coordinates ? ',' : '\0';
  between_tuples_ = element.kind == Kind::coordinates ? ' ' : '\0';
  read_attributes(element, attributes);
  if (element.kind == Kind::envelope) envelope_.emplace();
  if (element.kind == Kind::centred_arc) centred_arc_.emplace();
  if (element.kind == Kind::arc || element.kind == Kind::circle) {
    arcs_ = element.kind;
    arc_vertices_ = 0;
  }
  if (element.kind >= Kind::position) begin_numbers(element);
  reads_value_ = wants_values && is_in_feature_ && !element.is_in_geometry;
  if (reads_value_) {
    value_name_ = local;
    value_.clear();
  }
  elements_.push_back(std::move(element));
}

void Reader::begin_numbers(const Element& element) {
  reads_numbers_ = element.kind != Kind::coord;
  is_tuple_open_ = true;
  tuple_size_ = 0;
  if (element.kind != Kind::position_list) return;
  tuple_size_ = element.dimension;
  if (tuple_size_ != 0) return;
  tuple_size_ = std::max(systems_[element.system].dimension, element.envelope_dimension);
  dimension_implied(element.system, tuple_size_);
}

void Reader::text(std::string_view letters, std::optional<std::uint64_t> offset) {
  if (!reads_numbers_) {
    has_digits_ = has_digits_ || std::ranges::any_of(letters, is_digit);
    if (!reads_value_ || (value_.empty() && is_xml_blank(letters[0]) && trim(letters).empty())) return;
    if (value_.empty()) value_offset_ = offset;
    if (!trim(letters).empty() && (!offset || value_offset_ != *offset - value_.size()))
      value_offset_.reset();
    value_ += letters.substr(0, max_value_bytes);
    reads_value_ = value_.size() < max_value_bytes;
    return;
  }
  const auto ends_word = [&](char letter) {
    return is_xml_blank(letter) || letter == between_numbers_ || letter == between_tuples_;
  };
  const char* const first = letters.data();
  const char* const last = first + letters.size();
  for (const char* at = first; at != last;) {
    if (ends_word(*at)) {
      if (!word_.empty()) end_word();
      // A tuple goes on after its separator, whatever blanks follow, as in "1, 2 3, 4".
      const bool is_blank = is_xml_blank(*at);
      if (*at == between_numbers_) is_tuple_open_ = true;
      if (*at == between_tuples_ && !is_blank) end_position();
      ++at;
      continue;
    }
    const auto place =
        offset ? std::optional{*offset + static_cast<std::uint64_t>(at - first)} : std::nullopt;
    double value = 0;
    // Most numbers are plain ones.
    const char* end =
        place && word_.empty() ? points::read_short_number(at, last, decimal_mark_, value) : nullptr;
    if (end != nullptr && ends_word(*end)) {
      take_number(number_of({at, end}, place.value_or(0), value, decimal_mark_));
      at = end;
      continue;
    }
    end = std::find_if(at, last, ends_word);
    const std::string_view word{at, end};
    if (end != last && word_.empty()) {
      take_word(word, place);
    } else {  // the rest may come with the next block
      if (word_.empty()) word_offset_ = place.value_or(0);
      if (place != word_offset_ + word_.size()) take_word(word, std::nullopt);
      if (word_.size() + word.size() > max_number_bytes) refuse_long_number();
      word_ += word;
    }
    at = end;
  }
}

void Reader::end_word() { take_word(std::exchange(word_, {}), word_offset_); }

void Reader::take_word(std::string_view word, std::optional<std::uint64_t> offset) {
  if (word.size() > max_number_bytes) refuse_long_number();
  const auto number = offset ? read_number(word, *offset, decimal_mark_) : std::nullopt;
  // An unknown height may be NaN.
  if (!number &&
      !(position_.size >= 2 && word == "NaN" && (tuple_size_ != 0 || is_tuple_open_ || between_tuples_ == 0)))
    refuse(tr("{text} is not a number", {{"text", excerpt(word)}}));
  take_number(number.value_or(Number{-9999}));
}

void Reader::take_number(const Number& number) {
  if (between_tuples_ != 0 && !is_tuple_open_) end_position();
  is_tuple_open_ = false;
  if (position_.size < position_.numbers.size()) position_.numbers[position_.size] = number;
  if (++position_.size == tuple_size_) end_position();
}

void Reader::end_position() {
  if (position_.size == 0) return;
  if (position_.size == 1) refuse(tr("a position is not made of two numbers or more"));
  const std::size_t system = elements_.back().system;
  if (envelope_) {
    envelope_->system = system;
    if (envelope_->corners.size() == 2) refuse(tr("an envelope does not have two corners"));
    envelope_->corners.push_back(position_);
  } else {
    ++vertices_;
    if (centred_arc_) centred_arc_->centre = position_;
    vertex(system, position_);
    if (arcs_ && ++arc_vertices_ >= 3 && arc_vertices_ % 2 == 1) arc(arcs_ == Kind::circle);
  }
  position_.size = 0;
}

void Reader::end_numbers(const Element& element) {
  if (!word_.empty()) end_word();
  reads_numbers_ = false;
  if (element.kind == Kind::ordinate) return;
  if (element.kind >= Kind::radius && centred_arc_ && std::exchange(position_.size, 0) == 1) {
    if (element.kind == Kind::radius) centred_arc_->radius = position_.numbers[0];
    if (element.kind == Kind::angle)
      centred_arc_->angles.emplace_back(position_.numbers[0], std::exchange(degrees_per_unit_, 1));
  }
  if (tuple_size_ != 0 && position_.size != 0)
    refuse(tr("a list of positions does not have {count} numbers for each", {{"count", tuple_size_}}));
  end_position();
}

void Reader::end_geometry(const Element& element) {
  if (element.kind == Kind::arc || element.kind == Kind::circle) arcs_.reset();
  if (element.kind == Kind::centred_arc && centred_arc_) {
    if (centred_arc_->centre.size == 0) refuse(tr("a position is not made of two numbers or more"));
    centred_arc(element.system, *std::exchange(centred_arc_, std::nullopt));
  }
  if (element.kind != Kind::envelope || !envelope_) {
    if (!elements_.back().is_in_geometry && !is_in_feature_) end_feature(false);
    return;
  }
  const Envelope whole = *std::exchange(envelope_, std::nullopt);
  if (whole.corners.empty()) return;
  if (whole.corners.size() != 2) refuse(tr("an envelope does not have two corners"));
  envelope(whole);
  const auto owner =
      std::find_if(elements_.rbegin(), elements_.rend(), [](const Element& each) { return each.has_bounds; });
  if (owner == elements_.rend()) return;
  owner->envelope = whole;
  // The geometries of a feature or a collection inherit the system of its envelope.
  if (elements_.back().kind != Kind::bounded_by) return;
  owner->system = whole.system;
  owner->envelope_dimension = element.dimension;
}

void Reader::end() {
  if (elements_.back().kind >= Kind::position) end_numbers(elements_.back());
  const Element element = std::move(elements_.back());
  elements_.pop_back();
  prefixes_.resize(element.prefixes_before);
  if (std::exchange(reads_value_, false) && !value_.empty()) value(value_name_, value_, value_offset_);
  const bool has_vertices = vertices_ > element.vertices_before;
  if (element.has_foreign_system && has_digits_ && !has_vertices && !element.envelope)
    throw DatasetError{"not_converted", tr("it names a system for coordinates that are not GML's")};
  if (element.is_in_geometry) end_geometry(element);
  if (element.has_bounds) close_bounds(element.envelope && !has_vertices ? &*element.envelope : nullptr);
  if (element.is_feature && std::exchange(is_in_feature_, false)) end_feature(true);
}

}  // namespace proj_ign::datasets::gml
