find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
Python_add_library(triad_python MODULE WITH_SOABI ${sources})
set(package ${PROJECT_BINARY_DIR}/python/triad)
set_target_properties(triad_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
  UNITY_BUILD ${TRIAD_UNITY} UNITY_BUILD_BATCH_SIZE 5)
# Its explicit specialisations must come before any use of them.
set_source_files_properties(values.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_options(triad_python PRIVATE $<$<CONFIG:Release>:-O1>)
# The library is inside the module, which exports only its entry point.
target_link_libraries(triad_python PRIVATE triad_static pybind11::headers)
target_link_options(triad_python PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
triad_warnings(triad_python)
add_dependencies(triad_python triad_worker)

# With these links, the build folder holds a package that can be imported as it is.
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/triad/*.py* ${PROJECT_SOURCE_DIR}/python/triad/py.typed)
foreach(module IN LISTS modules ITEMS ${CMAKE_CURRENT_BINARY_DIR}/../${worker_folder})
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()

if(SKBUILD)
  install(TARGETS triad_python DESTINATION triad COMPONENT python)
  install(TARGETS triad_worker DESTINATION triad/${worker_folder} COMPONENT python)
endif()
