add_library(proj_ign_geodesy STATIC ellipsoid.cpp helmert.cpp)
target_include_directories(proj_ign_geodesy PUBLIC "${PROJECT_SOURCE_DIR}/plugin")
