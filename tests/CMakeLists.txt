find_package(doctest REQUIRED)
# The distribution's Python has the VTK reader.
set(Python3_ROOT_DIR /usr CACHE PATH "Where to look for Python first")
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# Each folder mirrors one of src/ and is one doctest suite. Suite "slow" holds what takes more than seconds.
set(suites linear algebra expression spectral nonlinear flows singular symmetry proof roots states results io models search
           methods dynamics orbits branches diagrams studies)
add_executable(triad_tests main.cpp)
foreach(suite IN LISTS suites)
  file(GLOB sources CONFIGURE_DEPENDS ${suite}/*.cpp)
  target_sources(triad_tests PRIVATE ${sources})
  add_test(NAME ${suite} COMMAND triad_tests --test-suite=${suite})
endforeach()
set_target_properties(triad_tests PROPERTIES UNITY_BUILD ${TRIAD_UNITY} UNITY_BUILD_BATCH_SIZE 14)
target_include_directories(triad_tests PRIVATE .)
target_compile_definitions(triad_tests PRIVATE TRIAD_SOURCE_DIR="${PROJECT_SOURCE_DIR}" DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_compile_options(triad_tests PRIVATE -O0)
target_link_libraries(triad_tests PRIVATE triad_static doctest::doctest)
# The library is inside this program, which must therefore stand beside the worker's folder.
add_dependencies(triad_tests triad_worker)
add_custom_command(TARGET triad_tests POST_BUILD COMMAND ln -sf $<TARGET_FILE_DIR:triad_worker> .)

function(triad_program_test name)
  add_test(NAME program.${name} COMMAND Python3::Interpreter -B -m unittest test_${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/program)
  set_tests_properties(program.${name} PROPERTIES ENVIRONMENT "TRIAD_BUILD=${PROJECT_BINARY_DIR}")
endfunction()
triad_program_test(commands)
triad_program_test(diagrams)
triad_program_test(dynamics)
triad_program_test(files)
triad_program_test(layout)
triad_program_test(options)
triad_program_test(scripts)

# The longest start first, so that no core is idle at the end.
set_tests_properties(studies PROPERTIES COST 1)

add_subdirectory(fuzz)

# These measure memory, link outside programs or run for long, none of which suits the sanitizers.
if(NOT TRIAD_SANITIZE)
  add_subdirectory(host)
  triad_program_test(host)
  triad_program_test(libraries)
  triad_program_test(limits)
  triad_program_test(pages)
  triad_program_test(docs)
  if(TRIAD_MPI)
    triad_program_test(mpi)
  endif()
  if(TRIAD_PYTHON)
    find_package(Python REQUIRED COMPONENTS Interpreter)
    add_test(NAME python COMMAND Python::Interpreter -B -m unittest WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python)
    set_tests_properties(python PROPERTIES ENVIRONMENT "TRIAD_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_BINARY_DIR}/python")
  endif()
  add_test(NAME slow COMMAND triad_tests --test-suite=slow)
  triad_program_test(benchmarks)
  triad_program_test(packaging)
  set_tests_properties(slow program.benchmarks program.packaging PROPERTIES LABELS slow)
  set_tests_properties(slow program.packaging PROPERTIES COST 2)
endif()
