# The module lands in every child process, with or without PROJ: it takes PROJ's header but not its library,
# and carries its own C++ runtime.
add_library(proj_ign_module SHARED arrays.cpp chunk.cpp exports.cpp fusion.cpp library.cpp operations.cpp
  pipeline.cpp probe.cpp)
target_include_directories(proj_ign_module SYSTEM PRIVATE ${PROJ_INCLUDE_DIRS})
target_link_libraries(proj_ign_module PRIVATE proj_ign_kernels)
target_link_options(proj_ign_module PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map"
  LINKER:-z,nodelete)
if(NOT PROJ_IGN_SANITIZE)
  target_link_options(proj_ign_module PRIVATE -static-libstdc++ -static-libgcc LINKER:--no-undefined)
endif()
set_target_properties(proj_ign_module PROPERTIES OUTPUT_NAME proj_ign
  LINK_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
proj_ign_place(proj_ign_module ${PROJ_IGN_MODULES})
