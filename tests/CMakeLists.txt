find_package(GTest REQUIRED)
include(support/Tests.cmake)

proj_ign_unit_test(base_test SOURCES plugin/base/*_test.cpp)
proj_ign_unit_test(geodesy_test SOURCES plugin/geodesy/*_test.cpp LIBRARIES proj_ign_geodesy)
proj_ign_unit_test(grid_test SOURCES plugin/grid/*_test.cpp LIBRARIES proj_ign_grid)

add_library(proj_ign_test_routes STATIC plugin/vector/routes.cpp)
target_link_libraries(proj_ign_test_routes PUBLIC proj_ign_test_support proj_ign_libproj)
proj_ign_unit_test(kernels_test SOURCES plugin/vector/*_test.cpp LIBRARIES proj_ign_test_routes)
proj_ign_unit_test(libproj_test THREADS "*" SOURCES tools/libproj/*_test.cpp LIBRARIES proj_ign_test_routes)

proj_ign_unit_test(route_test SOURCES tools/route/*_test.cpp tools/identify/*_test.cpp LIBRARIES proj_ign_identify)
add_dependencies(route_test proj_ign_library)

add_library(proj_ign_grid_fuzz_targets STATIC tools/grids/fuzz/targets.cpp)
target_link_libraries(proj_ign_grid_fuzz_targets PUBLIC proj_ign_grids)
foreach(parser gr3d tac ntv2 ntv2_ascii gtx native)
  proj_ign_fuzzer(fuzz_grid_${parser} SOURCES tools/grids/fuzz/entry.cpp LIBRARIES proj_ign_grid_fuzz_targets)
  target_compile_definitions(fuzz_grid_${parser} PRIVATE FUZZ_TARGET=${parser})
endforeach()
proj_ign_unit_test(grids_test SOURCES tools/grids/*_test.cpp LIBRARIES proj_ign_grid_fuzz_targets PkgConfig::PROJ)

proj_ign_unit_test(points_test THREADS "OrderedWork.*:Threads.*" SOURCES tools/points/*_test.cpp
  LIBRARIES proj_ign_points)
proj_ign_fuzzer(fuzz_angles SOURCES tools/points/fuzz_angles.cpp LIBRARIES proj_ign_points)
proj_ign_fuzzer(fuzz_points SOURCES tools/points/fuzz_points.cpp LIBRARIES proj_ign_points)
target_include_directories(fuzz_points PRIVATE .)
proj_ign_fuzzer(fuzz_sheets SOURCES tools/points/fuzz_sheets.cpp LIBRARIES proj_ign_points)
target_include_directories(fuzz_sheets PRIVATE .)
proj_ign_fuzzer(fuzz_wkt SOURCES tools/identify/fuzz_wkt.cpp LIBRARIES proj_ign_identify)

add_library(proj_ign_dataset_fuzz_targets STATIC tools/datasets/fuzz/targets.cpp)
target_include_directories(proj_ign_dataset_fuzz_targets PUBLIC .)
target_compile_options(proj_ign_dataset_fuzz_targets PRIVATE -O0)
target_link_libraries(proj_ign_dataset_fuzz_targets PUBLIC proj_ign_migrate)
add_dependencies(proj_ign_dataset_fuzz_targets spellings)
foreach(parser shapefile geojson gml mif tab edigeo database any blob system_name ledger project)
  proj_ign_fuzzer(fuzz_dataset_${parser} SOURCES tools/datasets/fuzz/entry.cpp LIBRARIES proj_ign_dataset_fuzz_targets)
  target_compile_definitions(fuzz_dataset_${parser} PRIVATE FUZZ_TARGET=${parser})
endforeach()
proj_ign_unit_test(datasets_test THREADS "Threads.*" SOURCES tools/datasets/*_test.cpp
  LIBRARIES proj_ign_dataset_fuzz_targets)

add_subdirectory(benchmarks)
add_subdirectory(e2e)
