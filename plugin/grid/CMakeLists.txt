add_library(proj_ign_grid STATIC findings.cpp geocentric_shift.cpp grid.cpp grid_file.cpp gtx.cpp ign_text.cpp
  load.cpp native.cpp ntv2_read.cpp ntv2_write.cpp text_fields.cpp)
target_link_libraries(proj_ign_grid PUBLIC proj_ign_base proj_ign_geodesy)
