#pragma once

#include <proj.h>

#include <span>

namespace proj_ign::host {

class Library;

/// Our operations, as entries of PROJ's list.
std::span<const PJ_OPERATIONS> own_operations();

/// Stands in for the constructor of the stock operation that carries ours (way_in.h).
PJ* construct_carried(PJ* pj) noexcept;

/// The library that `object` was made for, if it is one of our operations. Otherwise null.
const Library* library_of_own_operation(PJ* object);

}  // namespace proj_ign::host
