# The product as functions: they print nothing, start no process, and give their results as data.
find_package(SQLite3 3.36 REQUIRED)
find_package(FastFloat REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(NETTLE REQUIRED IMPORTED_TARGET nettle)
pkg_check_modules(TIFF REQUIRED IMPORTED_TARGET libtiff-4)
pkg_check_modules(GDAL REQUIRED IMPORTED_TARGET gdal>=3.5)
find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(MINIZIP REQUIRED IMPORTED_TARGET minizip)
pkg_check_modules(SHAPELIB REQUIRED IMPORTED_TARGET shapelib)
find_path(PROJ_IGN_RAPIDJSON rapidjson/reader.h REQUIRED)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)

proj_ign_library(patch patch proj_ign_base PRIVATE SQLite::SQLite3)
proj_ign_library(route route proj_ign_vector proj_ign_registry)
proj_ign_library(libproj libproj proj_ign_route proj_ign_patch PkgConfig::PROJ)
target_include_directories(proj_ign_libproj PUBLIC ../api/include)
proj_ign_library(report report proj_ign_base proj_ign_geodesy PRIVATE nlohmann_json::nlohmann_json PkgConfig::NETTLE)

# GDAL's headers alone: its library is loaded on the first call, by the name that it has at run time.
proj_ign_library(gdal gdal proj_ign_base)
target_include_directories(proj_ign_gdal SYSTEM PUBLIC ${GDAL_INCLUDE_DIRS})
list(GET GDAL_LINK_LIBRARIES 0 library)
file(REAL_PATH "${library}" library)
string(REGEX REPLACE "(\\.so\\.[0-9]+)\\..*" "\\1" library "${library}")
target_compile_definitions(proj_ign_gdal PRIVATE PROJ_IGN_GDAL_LIBRARY="${library}")

proj_ign_library(files files proj_ign_base proj_ign_geodesy PRIVATE EXPAT::EXPAT PkgConfig::MINIZIP ZLIB::ZLIB)
proj_ign_library(points points proj_ign_route proj_ign_report proj_ign_files PRIVATE FastFloat::fast_float)
file(GLOB sources CONFIGURE_DEPENDS points/*/*.cpp)
target_sources(proj_ign_points PRIVATE ${sources})

# It links neither PROJ nor GDAL.
proj_ign_library(datasets datasets proj_ign_points proj_ign_gdal
  PRIVATE SQLite::SQLite3 PkgConfig::SHAPELIB ${PROJ_IGN_PUGIXML})
target_include_directories(proj_ign_datasets SYSTEM PRIVATE "${PROJ_IGN_RAPIDJSON}")
file(GLOB sources CONFIGURE_DEPENDS datasets/*/*.cpp)
target_sources(proj_ign_datasets PRIVATE ${sources})

proj_ign_library(identify identify proj_ign_datasets proj_ign_libproj)
proj_ign_library(migrate migrate proj_ign_identify PRIVATE nlohmann_json::nlohmann_json)
proj_ign_library(grids grids proj_ign_grid proj_ign_registry proj_ign_report PRIVATE PkgConfig::TIFF ${PROJ_IGN_PUGIXML})

# GDAL and Cairo take longer to load than most jobs take to run, so each part that needs one is a library under
# lib/proj-ign/, which is opened on first use. They are built with the programs, and have no stable interface.
function(proj_ign_bridge name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(proj_ign_${name}_bridge MODULE ${sources})
  target_include_directories(proj_ign_${name}_bridge PRIVATE .)
  target_link_libraries(proj_ign_${name}_bridge PRIVATE proj_ign_grid ${ARGN})
  proj_ign_place(proj_ign_${name}_bridge ${PROJ_IGN_MODULES})
endfunction()
proj_ign_bridge(tiff grids/gdal PkgConfig::GDAL)
proj_ign_bridge(cairo report/cairo PkgConfig::CAIRO)
