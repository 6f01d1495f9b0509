# A libproj that is static, or linked with -Bsymbolic-functions as on Ubuntu, calls its own list of operations
# and never the module's. Its clients get the portable flavour.
include(CheckCSourceRuns)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::PROJ)
set(CMAKE_REQUIRED_LINK_OPTIONS -rdynamic)
check_c_source_runs([[
#include <proj.h>
static int asked;
const PJ_OPERATIONS* proj_list_operations(void) {
  static const PJ_OPERATIONS none;
  asked = 1;
  return &none;
}
int main(void) {
  proj_destroy(proj_create(0, "+proj=noop"));
  return !asked;
}]] PROJ_IGN_MODULE_GETS_IN)

add_library(proj_ign_client STATIC db.cpp doctor.cpp environment.cpp known_points.cpp list.cpp run.cpp)
target_link_libraries(proj_ign_client PUBLIC proj_ign_cli proj_ign_registry PRIVATE proj_ign_points)
target_compile_definitions(proj_ign_client PRIVATE PROJ_IGN_MODULE_GETS_IN=$<BOOL:${PROJ_IGN_MODULE_GETS_IN}>)
