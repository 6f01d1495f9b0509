add_subdirectory(cli)
add_subdirectory(client)
add_subdirectory(grid)
add_subdirectory(points)
add_subdirectory(transform)

add_executable(proj-ign main.cpp)
target_link_libraries(proj-ign PRIVATE proj_ign_client)
proj_ign_place(proj-ign bin)
