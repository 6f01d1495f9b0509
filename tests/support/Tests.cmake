set(PROJ_IGN_REFERENCE "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
  "Optional folder of IGN's files and Circé's tables; tests that need it are skipped without it")

add_custom_target(unit_tests)
# For tests/e2e/test_sanitized_host.py.
add_dependencies(unit_tests proj_ign_module)
add_custom_target(thread_tests)
add_custom_target(fuzzers)

add_library(proj_ign_test_support STATIC "${CMAKE_CURRENT_LIST_DIR}/test_files.cpp"
  "${CMAKE_CURRENT_LIST_DIR}/main.cpp")
target_include_directories(proj_ign_test_support PUBLIC "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(proj_ign_test_support PUBLIC proj_ign_base GTest::gtest GTest::gmock)
# Optimising test bodies only slows the build.
target_compile_options(proj_ign_test_support PUBLIC -O0)

# proj_ign_unit_test(NAME [THREADS FILTER] SOURCES ... LIBRARIES ...): a GoogleTest program, also run under ASan and
# UBSan. ThreadSanitizer runs the tests that FILTER names. It sits in the staged tree, and so finds the bundled grids.
function(proj_ign_unit_test name)
  cmake_parse_arguments(ARG "" "THREADS" "SOURCES;LIBRARIES" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ${ARG_SOURCES})
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE proj_ign_test_support ${ARG_LIBRARIES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJ_IGN_STAGE}/tests")
  add_dependencies(${name} grids registry)
  add_dependencies(unit_tests ${name})
  set(labels unit)
  set(filter *)
  if(ARG_THREADS)
    add_dependencies(thread_tests ${name})
    list(APPEND labels thread)
    if(PROJ_IGN_SANITIZE STREQUAL thread)
      set(filter "${ARG_THREADS}")
    endif()
  endif()
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1 --gtest_filter=${filter})
  set_tests_properties(${name} PROPERTIES LABELS "${labels}" ENVIRONMENT
    "PROJ_IGN_SOURCE=${PROJECT_SOURCE_DIR};PROJ_IGN_REFERENCE=${PROJ_IGN_REFERENCE};XDG_DATA_HOME=${PROJECT_BINARY_DIR}/no-data")
endfunction()

# proj_ign_fuzzer(NAME SOURCES ... LIBRARIES ...): linked by the fuzz preset; elsewhere only compiled.
function(proj_ign_fuzzer name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  if(PROJ_IGN_SANITIZE MATCHES fuzzer)
    add_executable(${name} ${ARG_SOURCES})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJ_IGN_STAGE}/tests")
    add_dependencies(fuzzers ${name})
  else()
    add_library(${name} OBJECT ${ARG_SOURCES})
    target_compile_options(${name} PRIVATE -O0)
  endif()
  target_link_libraries(${name} PRIVATE ${ARG_LIBRARIES})
endfunction()
