add_subdirectory(base)
add_subdirectory(geodesy)
add_subdirectory(grid)
