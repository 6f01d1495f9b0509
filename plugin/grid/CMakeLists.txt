add_library(proj_ign_grid STATIC
  extent.cpp figures.cpp findings.cpp geocentric_shift.cpp grid.cpp grid_file.cpp load.cpp precision.cpp wording.cpp
  gr3d.cpp tac.cpp tac_settings.cpp text_fields.cpp text_nodes.cpp
  gtx.cpp native.cpp ntv2_ascii.cpp ntv2_binary.cpp ntv2_read.cpp ntv2_write.cpp)
target_link_libraries(proj_ign_grid PUBLIC proj_ign_base proj_ign_geodesy)
