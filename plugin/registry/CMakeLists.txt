find_package(SQLite3 3.36 REQUIRED)
pkg_get_variable(proj_prefix proj prefix)
find_file(PROJ_IGN_DATABASE proj.db HINTS "${proj_prefix}/share/proj" REQUIRED NO_DEFAULT_PATH
  DOC "The proj.db of the PROJ that we are built with")

add_library(proj_ign_registry STATIC cache.cpp database.cpp patch.cpp)
target_link_libraries(proj_ign_registry PUBLIC proj_ign_base PRIVATE SQLite::SQLite3)
target_compile_definitions(proj_ign_registry PRIVATE PROJ_IGN_BUILT_WITH_DATABASE="${PROJ_IGN_DATABASE}"
  PUBLIC PROJ_IGN_VERSION="${PROJECT_VERSION}")
