#pragma once

#include "files/spool.h"
#include "points/outcome.h"
#include "points/text/streams.h"

namespace proj_ign::points {

/// Writes converted text as one sheet. A cell becomes a number only if it is a coordinate, or if a number
/// shows just as it is written: "1.10" and "007" stay text, with the rest of their columns. Throws DataError.
void write_as_workbook(const Spool& text, const Passage& passage, bool is_ods, Sink& sink);

}  // namespace proj_ign::points
