# The page's engine: the product's own libraries as WebAssembly. scripts/web configures it for Emscripten.
cmake_minimum_required(VERSION 3.22)
project(proj-ign-web LANGUAGES CXX)

set(PROJ_IGN_BUILD "" CACHE PATH "A finished native build, for the registry's tables, the grids and the messages")
get_filename_component(root ../.. ABSOLUTE)
file(STRINGS "${PROJ_IGN_BUILD}/CMakeCache.txt" version REGEX "^CMAKE_PROJECT_VERSION:")
string(REGEX REPLACE ".*=" "" version "${version}")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
add_compile_options(-O2 -DNDEBUG -fwasm-exceptions -fexperimental-library -ffp-contract=off -fno-math-errno
  "-ffile-prefix-map=${root}/=" "-include${CMAKE_CURRENT_SOURCE_DIR}/engine/pointer_iterators.h")
add_compile_definitions(PROJ_IGN_VERSION="${version}" FMT_HEADER_ONLY)

# These libraries are headers alone. The rest of the system's headers must stay out of sight.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include")
foreach(library fmt fast_float nlohmann hwy)
  find_file(${library}_HEADERS ${library} PATHS /usr/include /usr/local/include NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH
    REQUIRED)
  file(CREATE_LINK "${${library}_HEADERS}" "${PROJECT_BINARY_DIR}/include/${library}" SYMBOLIC)
endforeach()
include_directories("${root}/plugin" "${root}/tools/lib" .)
include_directories(SYSTEM "${PROJECT_BINARY_DIR}/include")

# engine/platform.cpp stands for the files that need the operating system or a native library.
set(libraries)
foreach(folder plugin/base plugin/geodesy plugin/grid plugin/ops plugin/vector plugin/vector/kernels plugin/registry
    tools/lib/route tools/lib/report tools/lib/files tools/lib/points tools/lib/points/text tools/lib/points/layout
    tools/lib/points/rewrite tools/lib/points/report tools/lib/grids)
  file(GLOB sources CONFIGURE_DEPENDS "${root}/${folder}/*.cpp")
  list(FILTER sources EXCLUDE REGEX "/(os_linux|tac_settings|checksum|tiff|tiff_metadata|zip|xml_events|map|theme|scale)\\.cpp$")
  string(MAKE_C_IDENTIFIER ${folder} name)
  add_library(${name} STATIC ${sources})
  list(APPEND libraries ${name})
endforeach()
set_target_properties(plugin_vector_kernels PROPERTIES UNITY_BUILD OFF)
add_library(tables STATIC "${PROJ_IGN_BUILD}/sql/registry_tables.cpp")

file(GLOB sources CONFIGURE_DEPENDS engine/*.cpp)
add_executable(engine ${sources})
target_compile_options(engine PRIVATE -Wall -Wextra -Wno-missing-field-initializers -Wno-missing-designated-field-initializers -Werror)
target_link_libraries(engine PRIVATE ${libraries} tables embind)
target_link_options(engine PRIVATE -O1 -fwasm-exceptions --no-entry -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web,worker
  -sALLOW_MEMORY_GROWTH -sSTACK_SIZE=1MB -sDYNAMIC_EXECUTION=0)

# The engine finds its files in a prefix of the usual layout, at the root of a file system in memory.
set(stage "${PROJ_IGN_BUILD}/stage")
file(GLOB files CONFIGURE_DEPENDS RELATIVE "${stage}" "${stage}/share/proj-ign/grids/*.igngrid"
  "${stage}/share/locale/*/LC_MESSAGES/*.mo")
foreach(file IN LISTS files)
  target_link_options(engine PRIVATE "SHELL:--embed-file \"${stage}/${file}@/${file}\"")
  set_property(TARGET engine APPEND PROPERTY LINK_DEPENDS "${stage}/${file}")
endforeach()
