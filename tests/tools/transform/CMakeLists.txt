proj_ign_unit_test(rows_test THREADS SOURCES rows_test.cpp LIBRARIES proj_ign_rows)
proj_ign_fuzzer(fuzz_points SOURCES fuzz_points.cpp LIBRARIES proj_ign_rows)
target_include_directories(fuzz_points PRIVATE "${PROJECT_SOURCE_DIR}/tests")
