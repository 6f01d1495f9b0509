cmake_minimum_required(VERSION 3.22)
project(proj-ign VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "IGN's coordinate transformations for every PROJ client")

include(CTest)
include(cmake/Settings.cmake)
include(cmake/Layout.cmake)

add_subdirectory(plugin)
add_subdirectory(tools)
add_subdirectory(grids)
add_subdirectory(sql)
add_subdirectory(python)
include(cmake/BuildTime.cmake)
include(cmake/Packages.cmake)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
