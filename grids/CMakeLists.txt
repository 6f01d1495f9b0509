# The bundled grids are put in place by `grid install`, as a user's are.
set(folder "${PROJ_IGN_STAGE}/${PROJ_IGN_SHARE}/grids")
configure_file(gr3df97a.txt "${folder}/gr3df97a.txt" COPYONLY)
configure_file(README.md "${folder}/README.md" COPYONLY)

file(GLOB sources CONFIGURE_DEPENDS *.igngrid gr3df97a.txt)
set(made "${folder}/ntf_r93.gsb")
foreach(source IN LISTS sources)
  get_filename_component(name "${source}" NAME_WLE)
  list(APPEND made "${folder}/${name}.igngrid" "${folder}/proj_ign_${name}.tif")
endforeach()

add_custom_command(OUTPUT ${made}
  COMMAND proj_ign_grid_command install --output "${folder}" ${sources} > grids.log
  COMMAND proj_ign_grid_command convert "${folder}/gr3df97a.txt" "${folder}/ntf_r93.gsb" >> grids.log
  DEPENDS proj_ign_grid_command ${sources}
  COMMENT "Converting the bundled grids"
  VERBATIM)
add_custom_target(grids ALL DEPENDS ${made})

install(FILES ${made} "${folder}/catalogue.tsv" gr3df97a.txt README.md DESTINATION ${PROJ_IGN_SHARE}/grids COMPONENT product)
