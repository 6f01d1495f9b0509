add_library(proj_ign_grid_fuzz_targets STATIC fuzz/targets.cpp)
target_link_libraries(proj_ign_grid_fuzz_targets PUBLIC proj_ign_grid_tools)

foreach(parser gr3d tac ntv2 ntv2_ascii gtx native)
  proj_ign_fuzzer(fuzz_grid_${parser} SOURCES fuzz/entry.cpp LIBRARIES proj_ign_grid_fuzz_targets)
  target_compile_definitions(fuzz_grid_${parser} PRIVATE FUZZ_TARGET=${parser})
endforeach()

proj_ign_unit_test(grid_tools_test SOURCES checking_test.cpp reshaping_test.cpp
  LIBRARIES proj_ign_grid_fuzz_targets PkgConfig::PROJ)
