find_package(CLI11 REQUIRED)

add_library(proj_ign_cli STATIC child.cpp command.cpp)
target_include_directories(proj_ign_cli PUBLIC "${PROJECT_SOURCE_DIR}/tools")
target_link_libraries(proj_ign_cli PUBLIC proj_ign_base PRIVATE CLI11::CLI11)
