// LandXML 1.0 to 2.0. A point is a text, "northing easting [elevation]". The directions and the sizes of
// lines, curves and spirals follow their points.
#include <algorithm>
#include <cmath>
#include <complex>
#include <deque>
#include <numbers>

#include "base/wording.h"
#include "files/edits.h"
#include "files/remark.h"
#include "files/xml_events.h"
#include "files/xml_tag.h"
#include "points/sheets/sheet_file.h"

namespace proj_ign::points {
namespace {

using Kind = XmlEvent::Kind;
using Plane = std::complex<double>;

bool is_one_of(std::string_view name, std::string_view list) {
  return list.find(cat(' ', name, ' ')) != npos;
}

constexpr std::string_view point_elements =
    " CgPoint P Start End Center PI InstrumentPoint TargetPoint BacksightPoint Location MapPoint "
    "AddressPoint ";
constexpr std::string_view shapes = " Line Curve Spiral IrregularLine ";
/// What they hold is along an alignment, or ranks of points.
constexpr std::string_view not_in_plan = " Profile CrossSects Faces Superelevation Cant GradeModel Chain ";

bool holds_text(const Spool& bytes, std::initializer_list<std::string_view> texts) {
  constexpr std::size_t block_size = 1U << 20U;
  for (std::uint64_t offset = 0; offset < bytes.size(); offset += block_size) {
    const std::string block = bytes.part(offset, block_size + 100);
    if (std::ranges::any_of(texts, [&](std::string_view text) { return block.find(text) != npos; }))
      return true;
  }
  return false;
}

/// What the file says before its points.
struct LandXmlHeader {
  explicit LandXmlHeader(const Spool& bytes) {
    bool awaits_system = holds_text(bytes, {"CoordinateSystem"});
    bool awaits_units = holds_text(bytes, {"Metric", "Imperial"});
    XmlEvents events{reading(bytes)};
    for (const XmlEvent* event = nullptr;
         (awaits_system || awaits_units) && (event = events.next()) != nullptr;) {
      const std::string_view name = event->kind == Kind::start ? event->name() : "";
      if (name == "Imperial")
        throw DatasetError{"not_converted", tr("its coordinates are in feet: export them in metres")};
      if (name == "Metric" && std::exchange(awaits_units, false)) {
        const std::string_view angles = event->attribute("directionUnit").value_or("radians");
        unit = event->attribute("linearUnit").value_or("meter");
        direction_unit = angles == "grads"             ? Unit::grad
                         : angles == "radians"         ? Unit::rad
                         : angles == "decimal degrees" ? Unit::deg
                                                       : Unit::packed_dms;
      }
      if (name != "CoordinateSystem" || !std::exchange(awaits_system, false)) continue;
      system = {event->offset, event->end()};
      const std::string_view code = event->attribute("epsgCode").value_or("");
      const std::string_view wkt = event->attribute("ogcWktCode").value_or("");
      const auto names = split(wkt, "\"");
      for (const std::string& text :
           {code.empty() || code == "0" ? "" : cat("EPSG:", code), names.size() > 1 ? names[1] : "",
            cat(event->attribute("horizontalCoordinateSystemName").value_or("")),
            cat(event->attribute("name").value_or(""))}) {
        if (title[0].empty() && !mentions_in(text).empty()) title[0] = text;
      }
      title[1] = event->attribute("verticalDatum").value_or("");
    }
  }

  std::string unit = "meter";
  Unit direction_unit = Unit::rad;
  /// The tag of CoordinateSystem.
  Edit system;
  /// The names of its system and of its altitudes.
  std::vector<std::string> title{2};
};

/// The first cell of a point has its name, and the place of the tag of any shape that it is a part of.
class LandXmlReader final : public OneSheetReader {
 public:
  LandXmlReader(const Spool& bytes, const LandXmlHeader& header) : events_{reading(bytes)} {
    const std::string unit = header.unit == "meter" ? "" : cat(" (", header.unit, ')');
    rows_.push_back(row_of(number_++, header.title));
    rows_.push_back(row_of(number_++, {"point", "Y" + unit, "X" + unit, "Z" + unit}));
  }

  bool next_row(SheetRow& row) override {
    for (const XmlEvent* event = nullptr; rows_.empty() && (event = events_.next()) != nullptr;) {
      if (event->kind == Kind::text) {
        read_text(*event);
      } else {
        end_numbers();
        event->kind == Kind::start ? start(*event) : open_.pop_back();
      }
    }
    if (rows_.empty()) return false;
    row = std::move(rows_.front());
    rows_.pop_front();
    return true;
  }

 private:
  struct Element {
    SheetCell name;
    bool is_in_plan = true;
    bool is_point = false;
    /// Of each point of a list.
    std::size_t numbers = 0;
  };

  void start(const XmlEvent& event) {
    const std::string_view name = event.name();
    Element element = open_.empty() ? Element{} : open_.back();
    if (const auto own = event.attribute(event.attribute("name") ? "name" : "id"))
      element.name.text = first_characters(*own, 100);
    element.is_in_plan = element.is_in_plan && !is_one_of(name, not_in_plan);
    element.is_point = is_one_of(name, point_elements);
    element.numbers = name == "PntList2D" ? 2 : name == "PntList3D" ? 3 : 0;
    if (element.is_in_plan && is_one_of(name, shapes)) {
      element.name.begin = event.offset;
      element.name.end = event.end();
    }
    element.name.detail = name == "Start" ? 1 : name == "Center" || name == "PI" ? 2 : 0;
    // A shape may only refer to its points.
    if (element.name.detail == 1 && element.name.end != 0 && event.attribute("pntRef")) {
      SheetCell reference = element.name;
      reference.text = event.attribute("pntRef").value_or("").substr(0, 100);
      rows_.push_back({.number = number_++, .cells = {reference}});
    }
    open_.push_back(std::move(element));
    is_prose_ = false;
  }

  void read_text(const XmlEvent& event) {
    if (open_.empty() || !open_.back().is_in_plan) return;
    const Element& element = open_.back();
    for (std::size_t i = 0; i < event.letters.size() && !is_prose_; ++i) {
      const bool was_in_number =
          std::exchange(is_in_number_, static_cast<unsigned char>(event.letters[i]) > ' ');
      if (!is_in_number_) continue;
      if (!was_in_number && numbers_.size() == element.numbers && !numbers_.empty()) add_point();
      if (!was_in_number) numbers_.push_back({.column = numbers_.size() + 1, .begin = event.offset + i});
      SheetCell& number = numbers_.back();
      number.text += event.letters[i];
      number.end = event.letters.size() == event.length ? event.offset + i + 1 : event.end();
      is_prose_ = numbers_.size() > 3 || number.text.size() > max_number_bytes;
      if (is_prose_ && (element.is_point || element.numbers > 0))
        refuse_damaged(tr("the point {name} does not have two or three numbers",
                          {{"name", excerpt(element.name.text)}}));
    }
  }

  void end_numbers() {
    const auto is_large = [](const SheetCell& cell) {
      return std::abs(parse_number(cell.text).value_or(0)) >= least_map_coordinate;
    };
    const bool is_like_point =
        !is_prose_ && numbers_.size() > 1 && is_large(numbers_[0]) && is_large(numbers_[1]);
    if (!numbers_.empty() && (open_.back().is_point || open_.back().numbers > 0 || is_like_point))
      add_point();
    numbers_.clear();
    is_in_number_ = false;
  }

  void add_point() {
    SheetRow& row = rows_.emplace_back(SheetRow{.number = number_++, .cells = {open_.back().name}});
    for (SheetCell& number : numbers_) {
      number.type = parse_number(number.text) ? SheetCell::Type::number : SheetCell::Type::text;
      row.cells.push_back(std::move(number));
    }
    numbers_.clear();
  }

  XmlEvents events_;
  std::deque<SheetRow> rows_;
  std::size_t number_ = 0;
  std::vector<Element> open_;
  std::vector<SheetCell> numbers_;
  bool is_in_number_ = false;
  bool is_prose_ = false;
};

/// How some points have turned and grown, from the first and the one that is furthest from it.
class Similarity {
 public:
  void add(Plane before, Plane after) {
    if (!first_) first_ = {before, after};
    if (std::abs(before - first_->first) <= length_) return;
    length_ = std::abs(before - first_->first);
    factor = (after - first_->second) / (before - first_->first);
  }

  std::optional<Plane> factor;

 private:
  std::optional<std::pair<Plane, Plane>> first_;
  double length_ = 0;
};

class LandXmlFile final : public SheetFile {
 public:
  explicit LandXmlFile(const Spool& bytes)
      : SheetFile{{tr("a LandXML file"), "", false, true}}, bytes_{bytes}, header_{bytes} {}

  std::unique_ptr<SheetReader> reader() override { return std::make_unique<LandXmlReader>(bytes_, header_); }

  std::size_t number_of(const SheetRow& row) override {
    const std::uint64_t offset = std::max(row.cells.back().begin, counted_);
    bytes_.copy(std::exchange(counted_, offset), offset, [&](std::string_view text) {
      line_ += static_cast<std::size_t>(std::ranges::count(text, '\n'));
    });
    return line_;
  }

  void change(const SheetRow& row, std::span<const CellChange> changes, bool /*is_above_points*/) override {
    if (row.number < 2) return;
    const SheetCell& name = row.cells[0];
    if (name.begin != shape_.tag.begin) end_shape(Edit{name.begin, name.end});
    std::array<double, 4> before{};
    for (const SheetCell& cell : std::span{row.cells}.subspan(1))
      before.at(cell.column) = parse_number(cell.text).value_or(0);
    std::array<double, 4> after = before;
    for (const CellChange& change : changes) {
      // A mark would leave a surface or an alignment that some program reads all the same.
      if (!change.is_number)
        throw DatasetError{"outside_area",
                           tr("nothing is written, since a LandXML file is converted whole or not at all")};
      after.at(change.column) = parse_number(change.text).value_or(0);
      shape_.numbers.emplace_back(Edit{row.cells.at(change.column).begin, row.cells.at(change.column).end},
                                  change.text);
    }
    if (row.cells.size() < 3) return;
    const Plane old{before[2], before[1]};
    for (Similarity* similarity : {&shape_.similarity, &whole_}) similarity->add(old, {after[2], after[1]});
    // The direction at the start is along the line from there to the next point, or square to it.
    if (name.detail == 1) shape_.start = old;
    if (name.detail == 2 || (name.detail == 0 && !shape_.next)) shape_.next = old;
    if (shape_.tag.end == 0) end_shape({});
  }

  std::vector<Note> write(Sink& sink, const Passage& passage) override {
    end_shape({});
    add({bytes_.size(), bytes_.size()});
    const route::Request& request = passage.request;
    const bool changes_heights =
        request.converts_heights && !(request.source.altitudes && request.target.altitudes &&
                                      request.source.altitudes->is(*request.target.altitudes));
    if (changes_heights &&
        holds_text(bytes_, {"PVI>", "ProfSurf", "CrossSect", "elevRim=", "elevSump=", " elev="})) {
      throw DatasetError{"not_converted",
                         tr("the levels of its profiles, contours or networks have no position, and cannot "
                            "be converted: convert its positions alone")};
    }
    edits_.apply(
        reading(bytes_), [&](std::string_view bytes) { sink.write(bytes); },
        [&](const Edit& edit, std::string_view old) {
          return edit.kind == of_system ? system_tag(XmlTag{old}, request)
                                        : shape_tag(XmlTag{old}, edit.text);
        });
    std::vector<Note> notes;
    if (holds_text(bytes_, {"staStart=", " area=", "zimuth=", "latitude="}))
      notes.push_back(
          {tr("its stations, profiles, areas, observations and geographic attributes are left as they are"),
           Note::Kind::warning});
    return notes;
  }

 private:
  enum : std::uint8_t { of_system = 1, of_shape };

  /// Its tag comes before its points, and is known after them.
  struct Shape {
    Edit tag;
    std::vector<std::pair<Edit, std::string>> numbers;
    Similarity similarity;
    std::optional<Plane> start;
    std::optional<Plane> next;
  };

  void add(const Edit& edit) {
    const Edit& system = header_.system;
    if (system.end != 0 && edit.begin > system.begin && !std::exchange(has_system_edit_, true))
      edits_.add({system.begin, system.end, of_system});
    edits_.add(edit);
  }

  void end_shape(const Edit& next_tag) {
    const auto& factor = shape_.similarity.factor;
    const std::string bearing =
        shape_.start && shape_.next ? cat(' ', std::arg(*shape_.next - *shape_.start)) : "";
    if (shape_.tag.end != 0)
      add({shape_.tag.begin, shape_.tag.end, of_shape,
           factor ? cat(factor->real(), ' ', factor->imag(), bearing) : ""});
    for (const auto& [place, text] : shape_.numbers) add({place.begin, place.end, 0, text});
    shape_ = {next_tag};
  }

  static std::string system_tag(XmlTag tag, const route::Request& request) {
    const route::Horizontal& system = request.target.horizontal;
    const std::string code = srid_of(system);
    // The file may be in an encoding of one byte.
    std::string name = system.name;
    if (name.find('\xC3') != npos) name = system.code;
    for (const char* own : {"name", "horizontalCoordinateSystemName", "projectedCoordinateSystemName"}) {
      if (tag.value_of(own)) tag.set(own, name);
    }
    tag.remove({"ogcWktCode", "desc", "ellipsoidName", "horizontalDatum", "geocentricCoordinateSystemName",
                "geographicCoordinateSystemName", "fileLocation", "rotationAngle", "datum"});
    code.empty() ? tag.remove({"epsgCode"}) : tag.set("epsgCode", code);
    for (const char* own : {"verticalDatum", "verticalCoordinateSystemName"}) {
      if (request.converts_heights && tag.value_of(own))
        request.target.altitudes ? tag.set(own, request.target.altitudes->name) : tag.remove({own});
    }
    return tag.text();
  }

  /// `facts` has its factor, and the bearing from its start, as far as they are known.
  std::string shape_tag(XmlTag tag, std::string_view facts) {
    std::vector<double> numbers;
    for (const std::string& word : split(facts, " ")) numbers.push_back(parse_number(word).value_or(0));
    const Plane factor = numbers.empty() ? whole_.factor.value_or(1) : Plane{numbers[0], numbers[1]};
    const auto decimals_of = [](std::string_view text, int least) {
      return std::clamp(static_cast<int>(text.size() - std::min(text.find('.'), text.size())) - 1, least, 10);
    };
    for (const char* name : {"length", "radius", "radiusStart", "radiusEnd", "chord", "tangent", "external",
                             "midOrd", "constant", "tanLong", "tanShort", "totalX", "totalY"}) {
      const std::string_view text = tag.value_of(name).value_or("");
      if (const auto size = parse_number(text))
        tag.set(name, fixed(*size * std::abs(factor), decimals_of(text, 4)));
    }
    for (const std::string_view name : {"dir", "dirStart", "dirEnd"}) {
      const std::string_view text = tag.value_of(name).value_or("");
      const Coordinate direction = read_coordinate(text, header_.direction_unit, {});
      if (direction.fault != nullptr) continue;
      // Programs count from the north or from the east, in either sense.
      constexpr double degrees = 180 / std::numbers::pi;
      const auto gap = [&](double sense) {
        return std::abs(std::remainder(sense * direction.value - numbers[2] * degrees, 90));
      };
      if (numbers.size() > 2 && name != "dirEnd" && std::abs(gap(1) - gap(-1)) > 0.5)
        sense_ = gap(1) < gap(-1) ? 1 : -1;
      double turned = direction.value + sense_ * std::arg(factor) * degrees;
      if (direction.value >= 0 && direction.value < 360) turned = std::fmod(turned + 360, 360);
      std::array<char, max_number_length> letters{};
      const int decimals = header_.direction_unit == Unit::packed_dms
                               ? 2
                               : decimals_of(text, header_.direction_unit == Unit::rad ? 8 : 6);
      tag.set(name, {letters.data(), write_coordinate(letters.data(), turned, Axis::unknown,
                                                      {header_.direction_unit, decimals})});
    }
    return tag.text();
  }

  const Spool& bytes_;
  LandXmlHeader header_;
  Edits edits_;
  bool has_system_edit_ = false;
  Shape shape_;
  /// For the shapes that only refer to their points.
  Similarity whole_;
  /// 1 if directions run counterclockwise, as the schema says.
  double sense_ = 1;
  std::uint64_t counted_ = 0;
  std::size_t line_ = 1;
};

}  // namespace

bool is_landxml(std::string_view head) {
  return trim(head.substr(head.starts_with("\xEF\xBB\xBF") ? 3 : 0)).starts_with('<') &&
         (head.find("<LandXML") != npos || head.find(":LandXML ") != npos);
}

std::unique_ptr<SheetFile> open_landxml(const Spool& bytes) { return std::make_unique<LandXmlFile>(bytes); }

}  // namespace proj_ign::points
