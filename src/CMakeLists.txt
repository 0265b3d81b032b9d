add_library(triad SHARED)
add_library(triad::triad ALIAS triad)

# Each folder compiles in a few pieces rather than file by file, which more than halves a first build.
option(TRIAD_UNITY "Compile several source files at a time" ON)
set_target_properties(triad PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  UNITY_BUILD ${TRIAD_UNITY} UNITY_BUILD_MODE GROUP)
foreach(folder support algebra expression spectral flows singular solve analysis io)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(triad PRIVATE ${sources})
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH parent)
    cmake_path(GET parent FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endforeach()

set_source_files_properties(singular/kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

target_compile_features(triad PUBLIC cxx_std_20)
target_compile_definitions(triad PRIVATE TRIAD_VERSION="${PROJECT_VERSION}")
target_compile_options(triad PRIVATE -fno-semantic-interposition -fvisibility-inlines-hidden -fopenmp-simd)
target_link_options(triad PRIVATE LINKER:-Bsymbolic-functions)
target_include_directories(triad PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(triad SYSTEM PRIVATE ${TRIAD_OPENBLAS_INCLUDE_DIRS})
target_link_libraries(triad
  PUBLIC PkgConfig::TRIAD_GMP
  PRIVATE $<BUILD_INTERFACE:triad_internals> tomlplusplus::tomlplusplus PkgConfig::TRIAD_SINGULAR
          ${TRIAD_MATHICGB_LIBRARY} ${CMAKE_DL_LIBS})
triad_warnings(triad)

if(TRIAD_PROGRAM)
  add_subdirectory(cli)
endif()
