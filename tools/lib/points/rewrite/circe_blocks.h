// Circé's test files, whose blocks each have a line such as
// "--sourceCRS=NTFG.IGN69 --sourceFormat=ILPV.METERS.DMS", a count of points, and the points.
#pragma once

#include <string_view>

#include "points/rewrite/journal.h"
#include "points/text/text_input.h"

namespace proj_ign::points {

bool has_circe_blocks(std::string_view text);

/// Each block goes from its own system, and its first line is rewritten for the target.
void convert_circe_blocks(Settings settings, TextInput& input, TextOutput& out, Journal& journal,
                          route::Elsewhere& elsewhere);

}  // namespace proj_ign::points
