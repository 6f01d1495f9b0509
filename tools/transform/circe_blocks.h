// Circé's test files, whose blocks each have a line such as
// "--sourceCRS=NTFG.IGN69 --sourceFormat=ILPV.METERS.DMS", a count of points, and the points.
#pragma once

#include <string_view>

#include "transform/destination.h"
#include "transform/journal.h"

namespace proj_ign {

bool has_circe_blocks(std::string_view text);

/// Each block goes from its own system, and its first line is rewritten for the target.
void convert_circe_blocks(Options options, TextInput& input, Destination& out, Journal& journal,
                          Hints& hints);

}  // namespace proj_ign
