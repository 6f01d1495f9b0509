# `cpack` makes the .deb and the tarball of the product.
set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_VENDOR proj-ign)
set(CPACK_PACKAGE_CONTACT "The proj-ign developers")
set(CPACK_PACKAGE_DESCRIPTION "Makes cs2cs, GDAL, QGIS, PostGIS and pyproj give the coordinates of IGN's Circe\n\
in every French territory. Independent of IGN.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};proj-ign;product;/")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "proj-bin (>= 8.2), proj-data")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fonts-dejavu-core)

install(FILES LICENSE README.md DESTINATION share/doc/proj-ign COMPONENT product)
install(FILES grids/README.md DESTINATION share/doc/proj-ign/grids COMPONENT product)
install(DIRECTORY docs DESTINATION share/doc/proj-ign COMPONENT product)
include(CPack)
