# The package proj_ign in its three forms: the wheel, the QGIS plugin's zip, and the archive that `run` gives to Python.
find_program(PROJ_IGN_PYTHON python3 HINTS /usr/bin REQUIRED)
find_package(nlohmann_json REQUIRED)
# QGIS's plugin repository asks for both. Install from ZIP needs neither.
set(PROJ_IGN_EMAIL "" CACHE STRING "The address of whoever publishes the QGIS plugin")
set(PROJ_IGN_REPOSITORY "" CACHE STRING "The web page of the source code, for the QGIS plugin")

set(share "${PROJ_IGN_STAGE}/${PROJ_IGN_SHARE}")
set(tables "${CMAKE_CURRENT_BINARY_DIR}/known_points.json" "${CMAKE_CURRENT_BINARY_DIR}/systems.json")
add_executable(tabulate_python tabulate.cpp)
target_link_libraries(tabulate_python PRIVATE proj_ign_registry nlohmann_json::nlohmann_json)
add_custom_command(OUTPUT ${tables} COMMAND tabulate_python ${tables} DEPENDS tabulate_python VERBATIM)

configure_file(proj_ign_qgis/metadata.txt.in metadata.txt @ONLY)
file(GLOB sources CONFIGURE_DEPENDS proj_ign/*.* proj_ign_qgis/*.* site/*.py)
set(archives "${share}/proj_ign-${PROJECT_VERSION}-py3-none-any.whl" "${share}/proj-ign-qgis.zip"
  "${share}/python.zip")
add_custom_command(OUTPUT ${archives}
  COMMAND "${PROJ_IGN_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/pack.py" ${PROJECT_VERSION} "${CMAKE_CURRENT_BINARY_DIR}" "${share}"
  DEPENDS pack.py ${sources} ${tables} "${CMAKE_CURRENT_BINARY_DIR}/metadata.txt" registry "${share}/registry.sql"
    ../docs/pyproj.md ../LICENSE
  COMMENT "Packing the wheel and the QGIS plugin"
  VERBATIM)
add_custom_target(python_packages ALL DEPENDS ${archives})

install(FILES ${archives} DESTINATION ${PROJ_IGN_SHARE} COMPONENT product)
