#pragma once

#include <cmath>
#include <string>

#include "transform/row_writer.h"

namespace proj_ign::test {

/// `text` with each point moved by 1 along each axis, and refused if it does not fit.
inline std::string rewritten(std::string_view text, const Expectation& expected, const OutputStyle& style,
                             Rows* rows_read = nullptr) {
  const Layout layout = find_layout("f", text, expected, {});
  const std::string_view block = text.substr(layout.preamble.size());
  Rows rows;
  PointBlock points;
  RowReader{layout, style.heights, std::nullopt}.read(block, rows, points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const bool fits = expected.fits({points.x[i]++, points.y[i]++, points.z[i]++});
    points.refusals.push_back(fits ? Refusal::none : Refusal::outside_source);
    points.details.push_back({"< 5 cm", "", -1.5, 120});
  }
  if (rows_read != nullptr) *rows_read = rows;
  const RowWriter writer{layout, style};
  std::string buffer;
  return writer.preamble().append(writer.write(block, rows, points, buffer));
}

}  // namespace proj_ign::test
