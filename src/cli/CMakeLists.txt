find_package(CLI11 REQUIRED)

file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
add_library(triad_commands OBJECT arguments.cpp program.cpp saved_inputs.cpp session.cpp watchdog.cpp ${commands})
set_target_properties(triad_commands PROPERTIES UNITY_BUILD ${TRIAD_UNITY} UNITY_BUILD_BATCH_SIZE 0)
# Only this folder is on the include path, so the program can use nothing but the public interface.
target_include_directories(triad_commands PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(triad_commands PUBLIC triad::triad fmt::fmt Threads::Threads PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_options(triad_commands PRIVATE $<$<CONFIG:Release>:-O1>)
triad_warnings(triad_commands)

function(triad_program target name source)
  add_executable(${target} ${source})
  file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH "$ORIGIN/${to_library}")
  target_link_libraries(${target} PRIVATE triad_commands ${ARGN})
  triad_warnings(${target})
endfunction()

triad_program(triad_cli triad main.cpp)
if(TRIAD_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  triad_program(triad_mpi triad-mpi mpi_main.cpp MPI::MPI_CXX)
endif()
