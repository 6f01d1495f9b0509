proj_ign_unit_test(base_test SOURCES base_test.cpp)
