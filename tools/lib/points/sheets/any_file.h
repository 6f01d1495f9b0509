// A file of points in any of the formats, known by its first bytes.
#pragma once

#include <optional>
#include <string>

#include "points/convert.h"
#include "points/layout/list_sample.h"

namespace proj_ign::points {

/// Whether it is read as sheets of cells: a workbook or any other zip archive, dBASE, Leica GSI or LandXML.
bool has_sheets(std::string_view head);

struct ExaminedList {
  /// Of its sheet.
  std::string name;
  /// None if it has no points.
  std::vector<PointSet> sets;
};

/// Each list of a file, as convert_any() samples it. None for a zip archive that is no workbook. Throws
/// DataError.
std::vector<ExaminedList> examine(Source& source);

/// As convert(). The extension of `output` chooses the format of the result; without one, it is that of the
/// source. An empty name is that of a stream, which gets text.
Outcome convert_any(const Settings& settings, Source& source, Sink& sink,
                    const std::optional<std::string>& output, Observer& observer,
                    route::Elsewhere& elsewhere);

}  // namespace proj_ign::points
