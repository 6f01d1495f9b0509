function(join output)
  add_custom_command(OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" "-DPARTS=${ARGN}" "-DOUTPUT=${output}" -P Join.cmake
    DEPENDS Join.cmake ${ARGN}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    VERBATIM)
endfunction()

set(share "${PROJ_IGN_STAGE}/${PROJ_IGN_SHARE}")
set(figures "${CMAKE_CURRENT_BINARY_DIR}/figures.sql")
set(steps "${CMAKE_CURRENT_BINARY_DIR}/stock_steps.sql")
set(derived "${CMAKE_CURRENT_BINARY_DIR}/derived")

file(GLOB territories CONFIGURE_DEPENDS territories/*.sql)
set(figure_files schema.sql world.sql ${territories} aliases.sql routes.sql)
join("${figures}" ${figure_files})

add_executable(generate generate/border.cpp generate/figures.cpp generate/main.cpp generate/residuals.cpp
  generate/similarities.cpp generate/stock_steps.cpp)
target_link_libraries(generate PRIVATE proj_ign_grid_tools proj_ign_registry)
set_target_properties(generate PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJ_IGN_STAGE}/tests")

# The derived grids are installed from their own folder.
add_custom_command(OUTPUT "${steps}"
  COMMAND "${CMAKE_COMMAND}" -E rm -rf "${derived}"
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${derived}"
  COMMAND generate "${figures}" "${CMAKE_CURRENT_SOURCE_DIR}/border/abroad.tsv" "${steps}" "${derived}"
  COMMAND "${CMAKE_COMMAND}" -E copy_directory "${derived}" "${share}/grids"
  DEPENDS generate grids border/abroad.tsv "${figures}" "${share}/grids/gr3df97a.igngrid"
  COMMENT "Deriving the registry's steps and grids"
  VERBATIM)

join("${share}/registry.sql" undo.sql ${figure_files} derive/workspace.sql "${steps}" derive/epsg.sql derive/systems.sql
  derive/steps.sql derive/ends.sql derive/pairs.sql derive/neighbours.sql derive/compounds.sql
  derive/shifts.sql derive/surfaces.sql
  derive/levellings.sql derive/guards.sql derive/authorities.sql derive/publish.sql derive/names.sql
  derive/indexes.sql checks.sql)
add_custom_target(registry ALL DEPENDS "${share}/registry.sql")

install(FILES "${share}/registry.sql" DESTINATION ${PROJ_IGN_SHARE} COMPONENT product)
install(DIRECTORY "${derived}/" DESTINATION ${PROJ_IGN_SHARE}/grids COMPONENT product)
