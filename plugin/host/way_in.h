// A libproj that is linked with -Bsymbolic-functions, as Ubuntu's is, never asks the module for its list of
// operations. Two constructors are then replaced in its own list, in memory. That list cannot grow, so our
// operations travel as a stock one with one more parameter.
#pragma once

#include <proj.h>

#include <string>
#include <string_view>

#include "vector/tags.h"

namespace proj_ign::host {

inline constexpr std::string_view carrier = "affine";
inline constexpr std::string_view carried_name = "ign_operation=";

/// Whether a word of a pipeline shows a step of ours, in any of its forms.
inline bool is_ours(std::string_view word) { return vector::is_ours(word) || word.starts_with(carried_name); }

/// False if the system refuses, which leaves the list as it was.
bool replace_constructors(const PJ_OPERATIONS* stock);

/// A definition, with "+proj=affine +ign_operation=ign_x" for each "+proj=ign_x".
std::string with_carriers(std::string definition);

}  // namespace proj_ign::host
