#pragma once

#include <string>

#include "host/library.h"

namespace proj_ign::host {

/// Sends a note, and not an error, to the log of the object's context.
void log_note(const Library& library, PJ* object, const std::string& note);

}  // namespace proj_ign::host
