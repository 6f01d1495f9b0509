# Joins the registry's files into the one that `proj-ign db` reads.
function(join result)
  set(joined "")
  foreach(file IN LISTS ARGN)
    file(READ "${file}" text)
    string(APPEND joined "\n${text}")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(${result} "${joined}" PARENT_SCOPE)
endfunction()

file(GLOB territories CONFIGURE_DEPENDS territories/*.sql)
join(figures schema.sql world.sql ${territories} aliases.sql)
join(undo undo.sql)
join(derivation derive/workspace.sql derive/epsg.sql derive/systems.sql derive/links.sql derive/steps.sql
  derive/shifts.sql derive/heights.sql derive/neighbours.sql derive/publish.sql derive/indexes.sql checks.sql)
set(registry "${undo}${figures}${derivation}\n")

# One connection may run the patch twice.
string(REGEX MATCHALL "CREATE TEMP [A-Z]+ [a-z_]+" temporaries "${registry}")
foreach(temporary IN LISTS temporaries)
  string(REGEX REPLACE "CREATE TEMP ([A-Z]+) " "DROP \\1 IF EXISTS temp." drop "${temporary}")
  string(APPEND registry "${drop};\n")
endforeach()

set(share "${PROJ_IGN_STAGE}/${PROJ_IGN_SHARE}")
file(CONFIGURE OUTPUT "${share}/registry.sql" CONTENT "@registry@" @ONLY)
file(CONFIGURE OUTPUT figures.sql CONTENT "@figures@" @ONLY)
install(FILES "${share}/registry.sql" DESTINATION ${PROJ_IGN_SHARE} COMPONENT product)

add_executable(derive_grids derive_grids.cpp)
target_link_libraries(derive_grids PRIVATE proj_ign_grid proj_ign_registry)
set_target_properties(derive_grids PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJ_IGN_STAGE}/tests")

set(derived "${CMAKE_CURRENT_BINARY_DIR}/derived")
add_custom_command(OUTPUT derived.stamp
  COMMAND "${CMAKE_COMMAND}" -DDERIVE=$<TARGET_FILE:derive_grids> -DCONVERT=$<TARGET_FILE:proj_ign_grid_command>
    "-DFIGURES=${CMAKE_CURRENT_BINARY_DIR}/figures.sql" "-DABROAD=${CMAKE_CURRENT_SOURCE_DIR}/border/abroad.tsv"
    "-DDERIVED=${derived}" "-DSTAGE=${share}/grids" -P "${CMAKE_CURRENT_SOURCE_DIR}/DeriveGrids.cmake"
  COMMAND "${CMAKE_COMMAND}" -E touch derived.stamp
  DEPENDS derive_grids grids DeriveGrids.cmake border/abroad.tsv "${CMAKE_CURRENT_BINARY_DIR}/figures.sql"
    "${share}/grids/gr3df97a.igngrid"
  COMMENT "Deriving the registry's grids"
  VERBATIM)
add_custom_target(registry ALL DEPENDS derived.stamp)
install(DIRECTORY "${derived}/" DESTINATION ${PROJ_IGN_SHARE}/grids COMPONENT product)
