cmake_minimum_required(VERSION 3.22)
project(triad VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "All solutions of truncated Navier-Stokes systems")

option(TRIAD_PROGRAM "Build the command-line program" ${PROJECT_IS_TOP_LEVEL})
option(TRIAD_PYTHON "Build the Python package" OFF)
option(TRIAD_TESTS "Build the tests" OFF)
option(TRIAD_MPI "Also build triad-mpi, which spreads paths over MPI ranks" OFF)
option(TRIAD_FUZZERS "Link the fuzz targets with libFuzzer (needs Clang)" OFF)
option(TRIAD_SANITIZE "Use the address and undefined-behaviour sanitizers" OFF)
option(TRIAD_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# -O3 compiles slower and runs no faster here.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Flags.cmake)

add_subdirectory(src)
if(TRIAD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Packaging.cmake)
endif()
