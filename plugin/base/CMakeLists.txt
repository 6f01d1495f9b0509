add_library(proj_ign_base STATIC files.cpp locations.cpp text.cpp)
target_include_directories(proj_ign_base PUBLIC "${PROJECT_SOURCE_DIR}/plugin")
target_link_libraries(proj_ign_base PUBLIC ${CMAKE_DL_LIBS})
