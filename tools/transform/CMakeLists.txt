add_library(proj_ign_rows STATIC row_writer.cpp rows.cpp)
target_link_libraries(proj_ign_rows PUBLIC proj_ign_points Threads::Threads)
