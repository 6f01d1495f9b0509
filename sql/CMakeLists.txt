function(join output)
  add_custom_command(OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" "-DPARTS=${ARGN}" "-DOUTPUT=${output}" -P Join.cmake
    DEPENDS Join.cmake ${ARGN}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    VERBATIM)
endfunction()

set(share "${PROJ_IGN_STAGE}/${PROJ_IGN_SHARE}")
set(steps "${CMAKE_CURRENT_BINARY_DIR}/stock_steps.sql")
set(derived "${CMAKE_CURRENT_BINARY_DIR}/derived")

file(GLOB territories CONFIGURE_DEPENDS territories/*.sql)
set(figure_files schema.sql world.sql projections.sql ${territories} aliases.sql routes.sql)

set(tabulated "${CMAKE_CURRENT_BINARY_DIR}/tabulated.sql")
join("${tabulated}" ${figure_files} codes.sql grids.sql tabulate.sql)
add_executable(tabulate tabulate.cpp)
target_link_libraries(tabulate PRIVATE proj_ign_patch)
add_custom_command(OUTPUT "${PROJ_IGN_TABLES}" "${share}/grids/catalogue.tsv"
  COMMAND tabulate "${tabulated}" "${PROJ_IGN_TABLES}" "${share}/grids/catalogue.tsv"
  DEPENDS tabulate "${tabulated}"
  COMMENT "Writing the registry's tables"
  VERBATIM)
add_custom_target(tables DEPENDS "${PROJ_IGN_TABLES}")

file(GLOB sources CONFIGURE_DEPENDS generate/*.cpp)
add_executable(generate ${sources})
target_link_libraries(generate PRIVATE proj_ign_grids)
set_target_properties(generate PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJ_IGN_STAGE}/tests")

# The derived grids are installed from their own folder.
add_custom_command(OUTPUT "${steps}"
  COMMAND "${CMAKE_COMMAND}" -E rm -rf "${derived}"
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${derived}"
  COMMAND generate "${CMAKE_CURRENT_SOURCE_DIR}/border/abroad.tsv" "${steps}" "${derived}"
  COMMAND "${CMAKE_COMMAND}" -E copy_directory "${derived}" "${share}/grids"
  DEPENDS generate grids border/abroad.tsv "${share}/grids/gr3df97a.igngrid"
  COMMENT "Deriving the registry's steps and grids"
  VERBATIM)

join("${share}/registry.sql" undo.sql ${figure_files} derive/workspace.sql "${steps}" derive/epsg.sql
  derive/geoportail.sql derive/systems.sql derive/steps.sql derive/ends.sql derive/pairs.sql derive/neighbours.sql
  derive/compounds.sql derive/shifts.sql derive/surfaces.sql derive/levellings.sql
  derive/guards.sql derive/last_resort.sql derive/authorities.sql derive/publish.sql
  derive/names.sql derive/namesakes.sql derive/indexes.sql checks.sql)
add_custom_target(registry ALL DEPENDS "${share}/registry.sql")

# It patches a database of its own, which it finds as the product does.
add_executable(spell spell.cpp)
target_link_libraries(spell PRIVATE proj_ign_libproj)
set_target_properties(spell PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJ_IGN_STAGE}/tests")
set(home "${CMAKE_CURRENT_BINARY_DIR}/home")
add_custom_command(OUTPUT "${share}/spellings.tsv"
  COMMAND "${CMAKE_COMMAND}" -E env "XDG_CACHE_HOME=${home}" "XDG_DATA_HOME=${home}" $<TARGET_FILE:spell>
    "${share}/spellings.tsv"
  COMMAND "${CMAKE_COMMAND}" -E rm -rf "${home}"
  DEPENDS spell proj_ign_library registry "${share}/registry.sql"
  COMMENT "Writing the systems' definitions"
  VERBATIM)
add_custom_target(spellings ALL DEPENDS "${share}/spellings.tsv")

install(FILES "${share}/registry.sql" "${share}/spellings.tsv" DESTINATION ${PROJ_IGN_SHARE} COMPONENT product)
install(DIRECTORY "${derived}/" DESTINATION ${PROJ_IGN_SHARE}/grids COMPONENT product)
# The manual holds the script, for those who have only a server.
set(manual "${PROJECT_SOURCE_DIR}/docs/postgis.md")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${manual}")
file(READ "${manual}" script)
string(REGEX MATCH "\nBEGIN;.*\nCOMMIT;\n" script "${script}")
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/migrate.sql" "-- See postgis.md in the manual.${script}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/migrate.sql" DESTINATION ${PROJ_IGN_SHARE} COMPONENT product)
