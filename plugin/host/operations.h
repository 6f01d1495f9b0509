#pragma once

#include <proj.h>

#include <span>

namespace proj_ign::host {

/// Our operations, as entries of PROJ's list.
std::span<const PJ_OPERATIONS> own_operations();

}  // namespace proj_ign::host
