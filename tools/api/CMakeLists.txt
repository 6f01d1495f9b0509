# The public library, with its headers, its CMake package and its pkg-config file. All can be moved together.
include(CMakePackageConfigHelpers)

add_library(proj_ign_library SHARED c_api.cpp)
target_link_libraries(proj_ign_library PRIVATE proj_ign_libproj)
target_include_directories(proj_ign_library INTERFACE
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>" $<INSTALL_INTERFACE:include>)
target_link_options(proj_ign_library PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
set_target_properties(proj_ign_library PROPERTIES OUTPUT_NAME proj_ign_batch EXPORT_NAME batch
  VERSION ${PROJECT_VERSION} SOVERSION 0 LINK_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
proj_ign_place(proj_ign_library lib EXPORT proj-ign)

write_basic_package_version_file(proj-ign-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(proj-ign.pc.in proj-ign.pc @ONLY)
install(DIRECTORY include/ DESTINATION include COMPONENT product)
install(EXPORT proj-ign NAMESPACE proj-ign:: FILE proj-ign-config.cmake DESTINATION lib/cmake/proj-ign
  COMPONENT product)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/proj-ign-config-version.cmake" DESTINATION lib/cmake/proj-ign
  COMPONENT product)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/proj-ign.pc" DESTINATION lib/pkgconfig COMPONENT product)
