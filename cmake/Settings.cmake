# Compiler settings shared by every target.
option(PROJ_IGN_WERROR "Treat compiler warnings as errors" OFF)
set(PROJ_IGN_SANITIZE "" CACHE STRING "Value for -fsanitize=")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# Reading the standard headers is most of the work of the compiler and of clang-tidy, so the presets make each target
# one translation unit. The preset `separate` does not, and so finds a missing #include.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# The module is loaded into other people's processes, where only what it exports on purpose may show.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

# Without contraction, converted grids have the same bytes on every processor.
add_compile_options(-ffp-contract=off -ffunction-sections -fdata-sections "-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=")
add_compile_definitions(PROJ_IGN_VERSION="${PROJECT_VERSION}")
add_link_options(LINKER:--gc-sections LINKER:--as-needed)
if(BUILD_TESTING OR PROJ_IGN_WERROR)
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
endif()
if(PROJ_IGN_WERROR)
  add_compile_options(-Werror)
endif()
if(PROJ_IGN_SANITIZE)
  add_compile_options(-fsanitize=${PROJ_IGN_SANITIZE} -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=${PROJ_IGN_SANITIZE})
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PROJ REQUIRED IMPORTED_TARGET proj>=8.2)
