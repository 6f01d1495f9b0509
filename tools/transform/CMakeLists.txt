add_library(proj_ign_rows STATIC row_writer.cpp rows.cpp)
target_link_libraries(proj_ign_rows PUBLIC proj_ign_points Threads::Threads)

pkg_check_modules(NETTLE REQUIRED IMPORTED_TARGET nettle)

add_executable(proj_ign_transform_command account.cpp circe_blocks.cpp circe_format.cpp factors.cpp heights.cpp
  hints.cpp job.cpp journal.cpp main.cpp names.cpp operations.cpp options.cpp point_map.cpp precision.cpp report.cpp
  route.cpp)
target_link_libraries(proj_ign_transform_command PRIVATE proj_ign_rows proj_ign_systems proj_ign_cli PkgConfig::NETTLE)
set_target_properties(proj_ign_transform_command PROPERTIES OUTPUT_NAME transform)
proj_ign_place(proj_ign_transform_command ${PROJ_IGN_LIBEXEC})
