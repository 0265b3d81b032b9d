# Each folder compiles in a few pieces rather than file by file, which more than halves a first build.
option(TRIAD_UNITY "Compile several source files at a time" ON)
set(abi_version ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
set(worker_folder triad-${abi_version})

add_library(triad_objects OBJECT)
set_target_properties(triad_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
  UNITY_BUILD ${TRIAD_UNITY} UNITY_BUILD_MODE GROUP)
# Each uses only those before it, which tests/program/test_layout.py checks.
set(layers support linear algebra expression spectral nonlinear flows singular symmetry proof roots states results io
           models search methods refinement proving dynamics orbits branches diagrams studies)
foreach(folder IN LISTS layers)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(triad_objects PRIVATE ${sources})
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH parent)
    cmake_path(GET parent FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endforeach()
target_compile_definitions(triad_objects PRIVATE
  TRIAD_VERSION="${PROJECT_VERSION}" TRIAD_WORKER="${worker_folder}/triad-worker")
target_compile_options(triad_objects PRIVATE -fno-semantic-interposition -fopenmp-simd)
target_include_directories(triad_objects SYSTEM PRIVATE ${TRIAD_OPENBLAS_INCLUDE_DIRS})
target_link_libraries(triad_objects PRIVATE triad_internals)
triad_warnings(triad_objects)

# With the private parts in reach: for the worker, the tests and the fuzzers.
add_library(triad_static STATIC $<TARGET_OBJECTS:triad_objects>)
target_link_libraries(triad_static PUBLIC triad_internals)
target_compile_options(triad_static INTERFACE -fopenmp-simd)

add_library(triad SHARED $<TARGET_OBJECTS:triad_objects>)
add_library(triad::triad ALIAS triad)
set_target_properties(triad PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${abi_version} LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_compile_features(triad PUBLIC cxx_std_20)
target_link_options(triad PRIVATE
  LINKER:-Bsymbolic-functions LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(triad PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(triad PUBLIC PkgConfig::TRIAD_GMP PRIVATE $<BUILD_INTERFACE:triad_internals>)

# The library looks for the worker beside itself, so whatever builds or installs the one brings the other.
file(GLOB sources CONFIGURE_DEPENDS worker/*.cpp)
add_executable(triad_worker ${sources})
set_target_properties(triad_worker PROPERTIES
  OUTPUT_NAME triad-worker RUNTIME_OUTPUT_DIRECTORY $<TARGET_FILE_DIR:triad>/${worker_folder}
  UNITY_BUILD ${TRIAD_UNITY} UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(worker/kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(triad_worker PRIVATE triad_static PkgConfig::TRIAD_SINGULAR ${TRIAD_MATHICGB_LIBRARY})
triad_warnings(triad_worker)
add_dependencies(triad triad_worker)
install(TARGETS triad_worker DESTINATION ${CMAKE_INSTALL_LIBDIR}/${worker_folder})

if(TRIAD_PROGRAM)
  add_subdirectory(cli)
endif()
if(TRIAD_PYTHON)
  add_subdirectory(python)
endif()
