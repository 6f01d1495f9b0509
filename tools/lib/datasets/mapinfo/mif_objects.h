// The objects of a MIF file, as in the appendix "MapInfo Data Interchange Format" of MapInfo Pro's guide.
#pragma once

#include <array>
#include <optional>

#include "datasets/mapinfo/mif_words.h"

namespace proj_ign::datasets::mapinfo {

struct MifPoint {
  Number x;
  Number y;
};

/// An object that is given by two corners of an upright box.
struct BoxedObject {
  enum class Kind : std::uint8_t { rectangle, rounded_rectangle, ellipse, arc, text } kind;
  /// Of its keyword.
  std::uint64_t start;
  std::array<MifPoint, 2> corners;
  /// Of an arc, its two angles; of a text, its angle if it has one; of a rounded rectangle, its rounding.
  std::vector<Number> numbers;
};

class ObjectReader {
 public:
  explicit ObjectReader(MifWords& words) : words_{words} {}
  virtual ~ObjectReader() = default;

  /// False at the end of the file. Throws DatasetError.
  bool read_object();

 protected:
  virtual void vertex(const MifPoint& point) = 0;
  /// The centre of a region, or the end of a text's line.
  virtual void mark(const MifPoint& point) = 0;
  virtual void boxed_object(const BoxedObject& object) = 0;
  /// The angle of a symbol of a font, at the last vertex.
  virtual void symbol_angle(const Number& angle) = 0;

 private:
  MifPoint take_point();
  void read_points(std::size_t count);
  bool read_part();
  void read_boxed(BoxedObject::Kind kind);
  void read_clauses(BoxedObject* text);

  MifWords& words_;
  std::optional<MifPoint> label_;
};

}  // namespace proj_ign::datasets::mapinfo
