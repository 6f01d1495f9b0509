#pragma once

#include <cmath>
#include <string>

#include "points/rewrite/row_writer.h"

namespace proj_ign::points::test {

/// `text` with each point moved by 1 along each axis, and refused if it does not fit.
inline std::string rewritten(std::string_view text, const Expectation& expected, const OutputStyle& style,
                             Rows* rows_read = nullptr) {
  const Layout layout = find_layout({"f", text}, expected, {});
  const std::string_view block = text.substr(layout.preamble.size());
  const RowSystem system{expected.geometry, expected.unit, style.heights};
  Rows rows;
  route::PointBlock points;
  RowReader{layout, [&](std::string_view) -> const RowSystem& { return system; }, expected.fits, std::nullopt}
      .read(block, rows, points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const bool fits = expected.fits({points.x[i]++, points.y[i]++, points.z[i]++});
    points.refusals.push_back(fits ? route::Refusal::none : route::Refusal::outside_source);
    points.details.push_back({"< 5 cm", "", -1.5, 120});
  }
  if (rows_read != nullptr) *rows_read = rows;
  std::string buffer;
  return rewritten_preamble(layout, style)
      .append(RowWriter{layout, style}.write(block, rows, points, buffer));
}

}  // namespace proj_ign::points::test
