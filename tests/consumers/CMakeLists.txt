# A project that uses Hayrake: installed, or from the git repository in HAYRAKE_URL.
cmake_minimum_required(VERSION 3.21)
project(consumer C CXX)

if(HAYRAKE_URL)
  include(FetchContent)
  FetchContent_Declare(hayrake GIT_REPOSITORY ${HAYRAKE_URL} GIT_TAG ${HAYRAKE_COMMIT})
  FetchContent_MakeAvailable(hayrake)
else()
  find_package(hayrake 0.1 REQUIRED)
endif()

add_executable(from-c main.c)
add_executable(from-cpp main.cpp)
target_link_libraries(from-c PRIVATE hayrake::hayrake)
target_link_libraries(from-cpp PRIVATE hayrake::hayrake)
