pkg_check_modules(TIFF REQUIRED IMPORTED_TARGET libtiff-4)
pkg_check_modules(GRID_GDAL REQUIRED IMPORTED_TARGET gdal)

add_library(proj_ign_grid_tools STATIC compare.cpp input.cpp offsets.cpp resample.cpp rules.cpp tiff.cpp)
target_link_libraries(proj_ign_grid_tools PUBLIC proj_ign_grid proj_ign_cli PRIVATE PkgConfig::TIFF)

add_executable(proj_ign_grid_command catalogue.cpp convert.cpp install.cpp main.cpp)
target_link_libraries(proj_ign_grid_command PRIVATE proj_ign_grid_tools)
set_target_properties(proj_ign_grid_command PROPERTIES OUTPUT_NAME grid)
proj_ign_place(proj_ign_grid_command ${PROJ_IGN_LIBEXEC})

# bridges.h says why these are loaded on demand.
function(proj_ign_bridge name library)
  add_library(proj_ign_${name} MODULE ${name}.cpp)
  target_include_directories(proj_ign_${name} PRIVATE ..)
  target_link_libraries(proj_ign_${name} PRIVATE proj_ign_grid ${library})
  proj_ign_place(proj_ign_${name} ${PROJ_IGN_MODULES})
endfunction()
proj_ign_bridge(gdal_bridge PkgConfig::GRID_GDAL)
