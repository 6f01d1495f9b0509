#pragma once

#include "host/library.h"

namespace proj_ign::host {

/// Whether a pipeline with none of our steps, such as CC49 to Lambert-93, starts or ends in a French system.
bool is_french(const Library& library, PJ* pipeline);

/// Whether it joins ED50 to a French system. The patch makes that PROJ's first choice for every point that
/// it does not fail (sql/derive/neighbours.sql).
bool is_french_selector(const Library& library, PJ* pipeline);

}  // namespace proj_ign::host
