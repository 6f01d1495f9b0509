# The `portable` component: the registry and its grids for a PROJ that cannot load the module (docs/qgis.md).
set(share "${PROJ_IGN_STAGE}/${PROJ_IGN_SHARE}")

# The patch names the grids at hand, so those that the builder has installed are kept out of sight.
add_custom_command(OUTPUT proj-ign.sql
  COMMAND "${CMAKE_COMMAND}" -E env "XDG_DATA_HOME=${CMAKE_CURRENT_BINARY_DIR}/no-grids"
    $<TARGET_FILE:proj-ign> db sql --portable > proj-ign.sql.part
  COMMAND "${CMAKE_COMMAND}" -E rename proj-ign.sql.part proj-ign.sql
  DEPENDS proj-ign registry "${share}/registry.sql"
  COMMENT "Writing the portable patch"
  VERBATIM)
add_custom_target(portable_patch ALL DEPENDS proj-ign.sql)

set(component COMPONENT portable EXCLUDE_FROM_ALL)
install(FILES proj_ign_portable.py "${CMAKE_CURRENT_BINARY_DIR}/proj-ign.sql" ../LICENSE DESTINATION . ${component})
install(FILES ../docs/qgis.md DESTINATION . RENAME README.md ${component})
install(FILES ../grids/README.md "${share}/grids/catalogue.tsv" DESTINATION grids ${component})
install(DIRECTORY "${share}/grids" DESTINATION . ${component} FILES_MATCHING PATTERN "proj_ign_*.tif")
