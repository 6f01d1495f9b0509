find_package(GTest REQUIRED)
include(support/Tests.cmake)

add_subdirectory(plugin/base)
add_subdirectory(plugin/geodesy)
add_subdirectory(plugin/grid)
add_subdirectory(tools/grid)
add_subdirectory(e2e)
