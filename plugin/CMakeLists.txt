# What is loaded into other people's processes. None of it links PROJ, SQLite or GDAL.
find_package(fmt REQUIRED)
find_package(FastFloat REQUIRED)
find_library(PROJ_IGN_PUGIXML NAMES libpugixml.a pugixml REQUIRED)
pkg_check_modules(HWY REQUIRED libhwy>=1.0)

proj_ign_library(base base ${CMAKE_DL_LIBS} PRIVATE fmt::fmt-header-only FastFloat::fast_float)
proj_ign_library(geodesy geodesy)
proj_ign_library(grid grid proj_ign_base proj_ign_geodesy PRIVATE ${PROJ_IGN_PUGIXML})
proj_ign_library(ops ops proj_ign_grid Threads::Threads)

proj_ign_library(vector vector proj_ign_ops)
target_sources(proj_ign_vector PRIVATE vector/kernels/kernels.cpp)
# Highway includes this file once for each instruction set. Its library is not needed.
set_source_files_properties(vector/kernels/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(proj_ign_vector SYSTEM PRIVATE ${HWY_INCLUDE_DIRS})
target_compile_options(proj_ign_vector PRIVATE -fno-math-errno)

# sql/ writes the tables.
proj_ign_library(registry registry proj_ign_base proj_ign_geodesy)
target_sources(proj_ign_registry PRIVATE "${PROJ_IGN_TABLES}")
set_source_files_properties("${PROJ_IGN_TABLES}" PROPERTIES GENERATED ON SKIP_UNITY_BUILD_INCLUSION ON)
add_dependencies(proj_ign_registry tables)

# The module lands in every child process, with or without PROJ: it takes PROJ's header but not its library,
# and carries its own C++ runtime.
file(GLOB sources CONFIGURE_DEPENDS host/*.cpp)
add_library(proj_ign_module SHARED ${sources})
target_include_directories(proj_ign_module SYSTEM PRIVATE ${PROJ_INCLUDE_DIRS})
target_link_libraries(proj_ign_module PRIVATE proj_ign_vector proj_ign_registry)
set(exports "${CMAKE_CURRENT_SOURCE_DIR}/host/exports.map")
target_link_options(proj_ign_module PRIVATE "LINKER:--version-script=${exports}" LINKER:-z,nodelete)
if(NOT PROJ_IGN_SANITIZE)
  target_link_options(proj_ign_module PRIVATE -static-libstdc++ -static-libgcc LINKER:--no-undefined)
else()
  # Or else ASan starts inside p11-kit's call to newlocale(), and spoils glibc's lock.
  target_link_options(proj_ign_module PRIVATE LINKER:-z,initfirst)
endif()
set_target_properties(proj_ign_module PROPERTIES OUTPUT_NAME proj_ign LINK_DEPENDS "${exports}")
proj_ign_place(proj_ign_module ${PROJ_IGN_MODULES})
