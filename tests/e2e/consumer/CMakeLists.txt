# A user's project. test_batch.py copies it out of the checkout and builds it against the installed package.
cmake_minimum_required(VERSION 3.22)
project(consumer CXX)

find_package(proj-ign 0.1 REQUIRED)
add_executable(example example.cpp)
target_compile_features(example PRIVATE cxx_std_20)
target_link_libraries(example PRIVATE proj-ign::batch)
