# Links an installed posetgen both ways: cmake -DCMAKE_PREFIX_PATH=PREFIX, with first.cpp beside this.
cmake_minimum_required(VERSION 3.16)
project(first LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 11)  # The targets raise it.

find_package(posetgen 0.1 REQUIRED)

add_executable(first_shared first.cpp)
target_link_libraries(first_shared PRIVATE posetgen::posetgen)

add_executable(first_static first.cpp)
target_link_libraries(first_static PRIVATE posetgen::static)
