pkg_check_modules(TIFF REQUIRED IMPORTED_TARGET libtiff-4)
pkg_check_modules(GRID_GDAL REQUIRED IMPORTED_TARGET gdal)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)

# What needs no command line and prints nothing.
add_library(proj_ign_grid_tools STATIC compare.cpp describe.cpp ntv2_header.cpp offsets.cpp report.cpp resample.cpp
  reshape.cpp rules.cpp spikes.cpp tiff.cpp tiff_metadata.cpp plot/map.cpp plot/scale.cpp plot/svg.cpp plot/theme.cpp)
target_include_directories(proj_ign_grid_tools PUBLIC ..)
target_link_libraries(proj_ign_grid_tools PUBLIC proj_ign_grid PRIVATE PkgConfig::TIFF)

add_executable(proj_ign_grid_command main.cpp check.cpp convert.cpp diff.cpp info.cpp install.cpp plot.cpp
  bridges.cpp catalogue.cpp console.cpp datum_flags.cpp input.cpp operands.cpp)
target_link_libraries(proj_ign_grid_command PRIVATE proj_ign_grid_tools proj_ign_cli ${CMAKE_DL_LIBS})
set_target_properties(proj_ign_grid_command PROPERTIES OUTPUT_NAME grid)
proj_ign_place(proj_ign_grid_command ${PROJ_IGN_LIBEXEC})

# bridges.h says why these are loaded on demand.
function(proj_ign_bridge name library)
  add_library(${name} MODULE ${ARGN})
  target_include_directories(${name} PRIVATE ..)
  target_link_libraries(${name} PRIVATE proj_ign_grid ${library})
  proj_ign_place(${name} ${PROJ_IGN_MODULES})
  add_dependencies(proj_ign_grid_command ${name})
endfunction()
proj_ign_bridge(proj_ign_gdal_bridge PkgConfig::GRID_GDAL gdal/bands.cpp gdal/datums.cpp gdal/gdal_bridge.cpp
  gdal/tiff_read.cpp)
proj_ign_bridge(proj_ign_cairo_bridge PkgConfig::CAIRO plot/cairo_bridge.cpp)
