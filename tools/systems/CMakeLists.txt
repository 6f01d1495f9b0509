add_library(proj_ign_systems STATIC french_systems.cpp locator.cpp proj.cpp system.cpp)
target_link_libraries(proj_ign_systems PUBLIC proj_ign_points proj_ign_batch proj_ign_registry PkgConfig::PROJ)
