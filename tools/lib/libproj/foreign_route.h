#pragma once

#include <memory>

#include "libproj/context.h"
#include "route/request.h"

namespace proj_ign::libproj {

/// Each point gets the operation that cs2cs would give it, unless that is a ballpark. Null if all are.
std::unique_ptr<route::ForeignRoute> foreign_route(const route::Request& request,
                                                   const SearchPath& search_path);

}  // namespace proj_ign::libproj
