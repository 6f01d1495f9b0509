proj_ign_unit_test(points_test SOURCES cells_test.cpp layout_test.cpp LIBRARIES proj_ign_points)
proj_ign_fuzzer(fuzz_angles SOURCES fuzz_angles.cpp LIBRARIES proj_ign_points)
