// Each sheet of a workbook goes through convert() as text.
#pragma once

#include <optional>

#include "points/convert.h"
#include "points/sheets/sheets.h"

namespace proj_ign::points {

inline constexpr std::size_t max_workbook_bytes = std::size_t{50} << 20U;

/// By a file's name. Throws UsageError for a name that promises another format than text or a workbook.
std::optional<WorkbookFormat> workbook_format_for(const std::string& name);

/// As convert(), from text or a workbook, to text or to a workbook in `format`. Sheets without points are
/// copied.
Outcome convert_any(const Settings& settings, Source& source, Sink& sink,
                    std::optional<WorkbookFormat> format, Observer& observer, route::Elsewhere& elsewhere);

}  // namespace proj_ign::points
