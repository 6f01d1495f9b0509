#pragma once

#include "points/outcome.h"
#include "points/settings.h"
#include "points/text/streams.h"

namespace proj_ign::points {

/// Copies a file of points with its coordinates replaced. A line that cannot be converted is marked, and the
/// others go on. Throws UsageError or DataError if the file cannot be converted as a whole; `sink` then holds
/// nothing of use.
Outcome convert(const Settings& settings, Source& source, Sink& sink, Observer& observer,
                route::Elsewhere& elsewhere);

}  // namespace proj_ign::points
