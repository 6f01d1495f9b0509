pkg_check_modules(IDENTIFY_GDAL REQUIRED IMPORTED_TARGET gdal)

add_library(proj_ign_wkt STATIC wkt1.cpp)
target_link_libraries(proj_ign_wkt PUBLIC proj_ign_points)

add_executable(proj_ign_identify_command bare_points.cpp datums.cpp main.cpp match.cpp sources.cpp)
target_link_libraries(proj_ign_identify_command PRIVATE proj_ign_wkt proj_ign_systems proj_ign_cli PkgConfig::IDENTIFY_GDAL)
set_target_properties(proj_ign_identify_command PROPERTIES OUTPUT_NAME identify)
proj_ign_place(proj_ign_identify_command ${PROJ_IGN_LIBEXEC})
