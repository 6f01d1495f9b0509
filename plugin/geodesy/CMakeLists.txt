add_library(proj_ign_geodesy STATIC conformal.cpp ellipsoid.cpp helmert.cpp lambert.cpp transverse_mercator.cpp)
target_include_directories(proj_ign_geodesy PUBLIC "${PROJECT_SOURCE_DIR}/plugin")
