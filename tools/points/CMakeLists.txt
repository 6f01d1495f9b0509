find_package(FastFloat REQUIRED)

add_library(proj_ign_points STATIC
  columns.cpp digits.cpp headings.cpp layout.cpp numbers.cpp records.cpp sample.cpp system_names.cpp text_input.cpp
  units.cpp)
target_include_directories(proj_ign_points PUBLIC "${PROJECT_SOURCE_DIR}/tools")
target_link_libraries(proj_ign_points PUBLIC proj_ign_grid PRIVATE FastFloat::fast_float)
