add_subdirectory(lib)
add_subdirectory(api)
add_subdirectory(commands)
add_subdirectory(../po po)

# The bridges that a command loads take its language (plugin/base/language.cpp).
target_link_options(proj_ign_command INTERFACE LINKER:--export-dynamic-symbol=proj_ign_messages)
add_dependencies(proj_ign_command messages)
