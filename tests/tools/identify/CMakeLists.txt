proj_ign_fuzzer(fuzz_wkt SOURCES fuzz_wkt.cpp LIBRARIES proj_ign_wkt)
