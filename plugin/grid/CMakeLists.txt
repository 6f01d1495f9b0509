add_library(proj_ign_grid STATIC grid.cpp)
target_link_libraries(proj_ign_grid PUBLIC proj_ign_base proj_ign_geodesy)
