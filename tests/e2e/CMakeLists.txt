# The distribution's Python comes first: it is the one that has the distribution's pyproj and QGIS.
find_program(PROJ_IGN_PYTHON python3 HINTS /usr/bin REQUIRED)

set(prefix "${PROJECT_BINARY_DIR}/installed")
add_test(NAME install COMMAND sh -c [[rm -rf "$2" && "$0" --install "$1" --prefix "$2" --component product]]
  "${CMAKE_COMMAND}" "${PROJECT_BINARY_DIR}" "${prefix}")
set_tests_properties(install PROPERTIES FIXTURES_SETUP installed LABELS e2e)

set(environment "PROJ_IGN_PREFIX=${prefix};PROJ_IGN_BUILD=${PROJECT_BINARY_DIR};PROJ_IGN_REFERENCE=${PROJ_IGN_REFERENCE}")
file(GLOB files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py desktop/test_*.py)
foreach(file IN LISTS files)
  get_filename_component(name "${file}" NAME_WE)
  string(REPLACE "test_" "e2e_" name "${name}")
  set(label e2e)
  if(file MATCHES "^desktop/")
    set(label desktop)
  endif()
  add_test(NAME ${name} COMMAND "${PROJ_IGN_PYTHON}" -B -m pytest -q "${CMAKE_CURRENT_SOURCE_DIR}/${file}")
  set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED installed LABELS ${label} ENVIRONMENT "${environment}")
endforeach()

# The same build, with the newest GDAL behind `identify` and `migrate`.
file(GLOB files CONFIGURE_DEPENDS test_identify.py test_migrate*.py)
add_test(NAME e2e_newest_gdal COMMAND "${PROJ_IGN_PYTHON}" -B -m pytest -q ${files})
set_tests_properties(e2e_newest_gdal PROPERTIES FIXTURES_REQUIRED installed LABELS e2e ENVIRONMENT
  "${environment};PROJ_IGN_NEWEST_GDAL=1")
