find_package(CLI11 REQUIRED)

add_library(proj_ign_command STATIC command.cpp)
target_include_directories(proj_ign_command PUBLIC ..)
target_link_libraries(proj_ign_command PUBLIC proj_ign_base PRIVATE CLI11::CLI11)

add_executable(proj-ign main.cpp db.cpp doctor.cpp known_points.cpp list.cpp run.cpp)
target_link_libraries(proj-ign PRIVATE proj_ign_command proj_ign_patch proj_ign_route)
proj_ign_place(proj-ign bin)

# The others are programs of their own, so that `run` loads neither PROJ nor GDAL.
function(proj_ign_subcommand name library)
  add_executable(proj_ign_${name}_command ${ARGN})
  target_link_libraries(proj_ign_${name}_command PRIVATE proj_ign_command ${library})
  set_target_properties(proj_ign_${name}_command PROPERTIES OUTPUT_NAME ${name})
  proj_ign_place(proj_ign_${name}_command ${PROJ_IGN_LIBEXEC})
endfunction()
file(GLOB grid_sources CONFIGURE_DEPENDS grid/*.cpp)
proj_ign_subcommand(grid proj_ign_grids ${grid_sources})
proj_ign_subcommand(transform proj_ign_identify transform.cpp)
proj_ign_subcommand(identify proj_ign_identify identify.cpp)
proj_ign_subcommand(migrate proj_ign_migrate migrate.cpp)
