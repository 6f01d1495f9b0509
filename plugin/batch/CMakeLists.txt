pkg_check_modules(HWY REQUIRED libhwy>=1.0)

# The compiler and the kernels link neither PROJ nor Highway's library, so the module can hold them.
add_library(proj_ign_kernels STATIC builder.cpp definition.cpp kernels/kernels.cpp program.cpp
  read_projections.cpp read_steps.cpp tags.cpp translation_table.cpp)
# Highway includes this file once for each instruction set.
set_source_files_properties(kernels/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(proj_ign_kernels SYSTEM PRIVATE ${HWY_INCLUDE_DIRS})
target_link_libraries(proj_ign_kernels PUBLIC proj_ign_ops)
target_compile_options(proj_ign_kernels PRIVATE -fno-math-errno)

add_library(proj_ign_batch STATIC library/candidates.cpp library/chooser.cpp library/pipeline.cpp
  library/route.cpp library/stepper.cpp)
target_include_directories(proj_ign_batch PUBLIC include)
target_link_libraries(proj_ign_batch PUBLIC proj_ign_kernels PkgConfig::PROJ)

add_subdirectory(package)
