# Run by the build. Puts the grids of derive_grids.cpp in DERIVED, from where they are installed, and in STAGE.
file(REMOVE_RECURSE "${DERIVED}")
file(MAKE_DIRECTORY "${DERIVED}")
execute_process(COMMAND "${DERIVE}" "${FIGURES}" "${ABROAD}" "${DERIVED}" COMMAND_ERROR_IS_FATAL ANY)

file(GLOB grids "${DERIVED}/*.igngrid")
foreach(grid IN LISTS grids)
  get_filename_component(name "${grid}" NAME_WLE)
  execute_process(COMMAND "${CONVERT}" convert "${grid}" "${DERIVED}/proj_ign_${name}.tif" OUTPUT_QUIET
    COMMAND_ERROR_IS_FATAL ANY)
  # The module applies the first guess itself.
  if(name MATCHES "_outside$")
    file(REMOVE "${grid}")
  endif()
endforeach()
file(COPY "${DERIVED}/" DESTINATION "${STAGE}")
