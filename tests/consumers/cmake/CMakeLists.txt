# A user's project, on an installed sunzi.
cmake_minimum_required(VERSION 3.16)
project(consumer C CXX)
find_package(sunzi 1.0 REQUIRED)

add_executable(round_trip ../../../examples/round_trip.c)
target_link_libraries(round_trip sunzi::sunzi)
add_executable(squares ../../../examples/squares.cpp)
target_link_libraries(squares sunzi::cxx)
