# Keeps the product's build short. Included once all of its targets exist.
option(PROJ_IGN_PRECOMPILE "Precompile the standard headers" OFF)

# These read command lines, write reports, or wait for SQLite, PROJ and GDAL. No less than -O1: the linker may give
# their copy of a template to the code that is hot.
foreach(target proj_ign_command proj-ign proj_ign_grid_command proj_ign_transform_command proj_ign_identify_command
    proj_ign_migrate_command proj_ign_patch proj_ign_report proj_ign_identify proj_ign_migrate
    proj_ign_libproj proj_ign_gdal proj_ign_tiff_bridge proj_ign_cairo_bridge)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
# These run once, in the build.
foreach(target tabulate tabulate_python generate spell)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
endforeach()

# Gives the precompiled headers to the targets of a folder and of those under it.
function(proj_ign_precompile folder)
  get_directory_property(targets DIRECTORY "${folder}" BUILDSYSTEM_TARGETS)
  # The vector library's -fno-math-errno changes what <cmath> declares.
  list(REMOVE_ITEM targets proj_ign_standard_headers proj_ign_vector)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(NOT type MATCHES "UTILITY|INTERFACE")
      target_precompile_headers(${target} REUSE_FROM proj_ign_standard_headers)
      # A program would have -fPIE, with which the compiler refuses headers that were compiled for a library.
      target_compile_options(${target} PRIVATE -fPIC)
    endif()
  endforeach()
  get_directory_property(folders DIRECTORY "${folder}" SUBDIRECTORIES)
  foreach(child IN LISTS folders)
    proj_ign_precompile("${child}")
  endforeach()
endfunction()

# Clang refuses headers that were compiled at another level of optimisation.
if(PROJ_IGN_PRECOMPILE AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  file(CONFIGURE OUTPUT empty.cpp CONTENT "")
  add_library(proj_ign_standard_headers OBJECT "${PROJECT_BINARY_DIR}/empty.cpp")
  target_precompile_headers(proj_ign_standard_headers PRIVATE <algorithm> <array> <atomic> <charconv> <chrono> <cmath>
    <filesystem> <fstream> <functional> <iostream> <map> <memory> <mutex> <numbers> <numeric> <optional> <set> <span>
    <sstream> <string> <string_view> <thread> <unordered_map> <utility> <variant> <vector>)
  proj_ign_precompile("${PROJECT_SOURCE_DIR}")
endif()
