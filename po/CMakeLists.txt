find_program(PROJ_IGN_MSGFMT msgfmt REQUIRED)

set(folder share/locale/fr/LC_MESSAGES)
set(catalogue "${PROJ_IGN_STAGE}/${folder}/proj-ign.mo")
file(MAKE_DIRECTORY "${PROJ_IGN_STAGE}/${folder}")
add_custom_command(OUTPUT "${catalogue}"
  COMMAND "${PROJ_IGN_MSGFMT}" --check --no-hash -o "${catalogue}" "${CMAKE_CURRENT_SOURCE_DIR}/fr.po"
  DEPENDS fr.po
  COMMENT "Compiling the French messages"
  VERBATIM)
add_custom_target(messages ALL DEPENDS "${catalogue}")
install(FILES "${catalogue}" DESTINATION ${folder} COMPONENT product)
