cmake_minimum_required(VERSION 3.22)
project(flow LANGUAGES CXX)

if(TRIAD_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(triad GIT_REPOSITORY ${TRIAD_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(triad)
else()
  find_package(triad REQUIRED)
endif()

add_executable(flow main.cpp)
target_link_libraries(flow PRIVATE triad::triad)
