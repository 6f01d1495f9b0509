add_executable(speed_probe speed_probe.cpp)
target_link_libraries(speed_probe PRIVATE proj_ign_library proj_ign_base PkgConfig::PROJ)
set_target_properties(speed_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJ_IGN_STAGE}/tests")
