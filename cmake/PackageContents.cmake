# Read by CPack once per generator: the zip for QGIS holds the patch and the grids, the others hold the product.
list(GET CPACK_INSTALL_CMAKE_PROJECTS 0 build_folder)
if(CPACK_GENERATOR STREQUAL "ZIP")
  set(CPACK_INSTALL_CMAKE_PROJECTS "${build_folder};proj-ign;portable;/")
  set(CPACK_PACKAGE_FILE_NAME "proj-ign-${CPACK_PACKAGE_VERSION}-portable")
else()
  set(CPACK_INSTALL_CMAKE_PROJECTS "${build_folder};proj-ign;product;/")
endif()
unset(CPACK_COMPONENTS_ALL)
