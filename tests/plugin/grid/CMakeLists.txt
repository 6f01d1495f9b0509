proj_ign_unit_test(grid_test SOURCES binary_test.cpp model_test.cpp text_test.cpp LIBRARIES proj_ign_grid)
