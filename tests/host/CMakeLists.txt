# A program that sees only the installed interface, and does what is hard on a library.
add_executable(triad_host host.cpp)
target_compile_options(triad_host PRIVATE -O0)
target_link_libraries(triad_host PRIVATE triad::triad Threads::Threads ${CMAKE_DL_LIBS})
