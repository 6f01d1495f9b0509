#pragma once

#include <proj.h>

namespace proj_ign::host {

/// Whether Head describes the PJ that these stock operations make. Nothing is written to find out, and no
/// pointer read from a PJ is followed.
bool has_known_layout(const PJ_OPERATIONS* stock, decltype(&proj_destroy) destroy);

}  // namespace proj_ign::host
