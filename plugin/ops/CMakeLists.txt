add_library(proj_ign_ops STATIC ign_gr3d.cpp ign_height.cpp ign_helmert.cpp ign_refuse.cpp parameters.cpp
  shared_grid.cpp)
target_link_libraries(proj_ign_ops PUBLIC proj_ign_grid Threads::Threads)
