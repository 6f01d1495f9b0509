add_subdirectory(lib)
add_subdirectory(api)
add_subdirectory(commands)
