# The installed tree finds its parts relative to its programs (plugin/base/locations.h), so the layout is
# fixed, and the build tree mirrors it under stage/.
set(PROJ_IGN_STAGE "${PROJECT_BINARY_DIR}/stage")
set(PROJ_IGN_LIBEXEC libexec/proj-ign)
set(PROJ_IGN_MODULES lib/proj-ign)
set(PROJ_IGN_SHARE share/proj-ign)
file(MAKE_DIRECTORY "${PROJ_IGN_STAGE}/${PROJ_IGN_SHARE}")

# Stages and installs a program or a shared library in a folder of the prefix.
function(proj_ign_place target folder)
  set_target_properties(${target} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJ_IGN_STAGE}/${folder}"
    LIBRARY_OUTPUT_DIRECTORY "${PROJ_IGN_STAGE}/${folder}"
    INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ${target} ${ARGN} DESTINATION ${folder} COMPONENT product)
endfunction()

set(PROJ_IGN_TABLES "${PROJECT_BINARY_DIR}/sql/registry_tables.cpp")

# proj_ign_library(NAME FOLDER LIBRARIES...): the static library of a folder. Its headers are "FOLDER/file.h".
function(proj_ign_library name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(proj_ign_${name} STATIC ${sources})
  target_include_directories(proj_ign_${name} PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
  target_link_libraries(proj_ign_${name} PUBLIC ${ARGN})
endfunction()
