proj_ign_unit_test(kernels_test SOURCES kernels_test.cpp routes.cpp LIBRARIES proj_ign_batch)
