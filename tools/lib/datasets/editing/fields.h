// Fields that repeat a point's coordinates follow it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "datasets/editing/number.h"
#include "datasets/format.h"

namespace proj_ign::datasets {

/// Makes a pair of two fields that are known to hold a position, if the layer has them.
void add_field_pair(LinkedFields& linked, const std::array<std::string, 2>& names);

/// Chooses the pairs to convert, and says of the other linked fields that they stay.
void plan_fields(LayerJob& job);

/// Whether a row's two values stand for no position, as 0, 0 and -9999, -9999 do.
inline bool is_marker(const Number* x, const Number* y) {
  const double value = x != nullptr ? x->value : 0;
  return value <= 0 && value == (y != nullptr ? y->value : 0);
}

/// Says that some rows keep their old values, because one of the two is missing or they are not in the
/// system.
void report_unconverted_rows(LayerJob& job, std::size_t rows);

/// The values of a layer's pairs in many rows, which are transformed together.
class FieldBatch {
 public:
  /// False if they stay as they are. Otherwise next() gives them back, in the same order.
  bool add(const std::optional<Number>& x, const std::optional<Number>& y);
  void transform(const LayerTransform& transform);
  /// None if they stay after all.
  std::optional<Vec3> next();
  /// But for the count.
  void clear();

  std::size_t unconverted_rows = 0;

 private:
  route::PointBlock points_;
  std::size_t next_ = 0;
};

}  // namespace proj_ign::datasets
