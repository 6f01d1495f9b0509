// The geometries of a GML 2, 3.1 or 3.2 document, whatever its application schema.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "datasets/editing/number.h"
#include "datasets/editing/xml_reader.h"

namespace proj_ign::datasets::gml {

/// One spelling of srsName. The first has an empty name, for the geometries that have none.
struct System {
  std::string name;
  bool has_north_first = false;
  /// Of a list of positions that does not say.
  std::size_t dimension = 2;
};

/// As it is written.
struct Position {
  std::array<Number, 3> numbers;
  std::size_t size = 0;

  const Number& x(const System& system) const { return numbers[system.has_north_first ? 1 : 0]; }
  const Number& y(const System& system) const { return numbers[system.has_north_first ? 0 : 1]; }
  Vertex vertex(const System& system) const {
    return {{x(system).value, y(system).value, size > 2 ? numbers[2].value : 0}, size > 2};
  }
};

struct Envelope {
  std::size_t system = 0;
  std::vector<Position> corners;
};

/// The members of an ArcByCenterPoint or a CircleByCenterPoint.
struct CentredArc {
  Position centre;
  std::optional<Number> radius;
  /// With how many degrees their unit is.
  std::vector<std::pair<Number, double>> angles;
};

/// Turns XML's events into GML's. A system is an index in systems().
class Reader : public XmlReader {
 public:
  Reader(const std::filesystem::path& path, route::Elsewhere& elsewhere);
  const std::vector<System>& systems() const { return systems_; }

 protected:
  virtual void begin_feature(std::string_view /*id*/) {}
  /// A geometry that is in no feature is one of its own, and is not a `member`.
  virtual void end_feature(bool is_member) = 0;
  virtual void vertex(std::size_t system, const Position& position) = 0;
  /// The last three vertices.
  virtual void arc(bool /*is_circle*/) {}
  virtual void centred_arc(std::size_t /*system*/, const CentredArc& /*arc*/) {}
  /// The text of a simple element of a feature, if it is short.
  virtual void value(std::string_view name, std::string_view letters,
                     std::optional<std::uint64_t> offset) = 0;

  /// Two numbers in a row among the attributes of such an element, with the name of the second.
  virtual void attribute_pair(std::string_view name, Vec3 pair) = 0;

  /// Around each element that may have an envelope, which is given as soon as it is read. If that element
  /// holds no vertex, the envelope is given again.
  virtual void open_bounds() {}
  virtual void envelope(const Envelope& envelope) = 0;
  virtual void close_bounds(const Envelope* lone) = 0;

  /// A tag names its system, with the attribute of this rank; or else it should.
  virtual void system_named(std::size_t /*system*/, std::optional<std::size_t> /*attribute*/) {}
  /// A tag has the labels of its system's axes or units.
  virtual void axes_named(std::size_t /*system*/, std::size_t /*attribute*/) {}
  /// A list of positions leaves its dimension to its system.
  virtual void dimension_implied(std::size_t /*system*/, std::size_t /*dimension*/) {}

  bool wants_values = false;

 private:
  enum class Kind : std::uint8_t;
  struct Element {
    Kind kind;
    std::size_t system = 0;
    /// 0 if no geometry around it says.
    std::size_t dimension = 0;
    std::size_t envelope_dimension = 0;
    bool is_in_geometry = false;
    bool is_feature = false;
    bool has_bounds = false;
    bool has_foreign_system = false;
    std::size_t vertices_before = 0;
    std::size_t prefixes_before = 0;
    std::optional<Envelope> envelope;
  };

  void start(std::string_view name, const char** attributes) override;
  void end() override;
  void text(std::string_view letters, std::optional<std::uint64_t> offset) override;

  bool is_gml(std::string_view prefix) const;
  std::size_t system_of(std::string_view name);
  void read_attributes(Element& element, const char** attributes);
  void begin_numbers(const Element& element);
  void end_numbers(const Element& element);
  void take_word(std::string_view word, std::optional<std::uint64_t> offset);
  void take_number(const Number& number);
  void end_word();
  void end_position();
  void end_geometry(const Element& element);

  route::Elsewhere& elsewhere_;
  std::vector<System> systems_{1};
  std::size_t last_system_ = 0;
  std::vector<Element> elements_;
  /// Each declaration in force, and whether it is GML's.
  std::vector<std::pair<std::string, bool>> prefixes_{{"gml", true}};
  std::size_t vertices_ = 0;
  bool is_in_feature_ = false;
  bool has_digits_ = false;
  std::optional<Envelope> envelope_;
  std::optional<CentredArc> centred_arc_;
  /// The arcs of the curve being read, and how many of its vertices have come.
  std::optional<Kind> arcs_;
  std::size_t arc_vertices_ = 0;

  // The numbers of the element being read.
  bool reads_numbers_ = false;
  std::size_t tuple_size_ = 0;
  char decimal_mark_ = '.';
  char between_numbers_ = 0;
  char between_tuples_ = 0;
  double degrees_per_unit_ = 1;
  bool is_tuple_open_ = false;
  Position position_;
  std::string word_;
  std::uint64_t word_offset_ = 0;

  // The simple element being read.
  bool reads_value_ = false;
  std::string value_name_;
  std::string value_;
  std::optional<std::uint64_t> value_offset_;
};

}  // namespace proj_ign::datasets::gml
