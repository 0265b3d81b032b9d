find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)  # From 3.4 on. To ask for that would rule out version 5.
find_package(nlohmann_json 3.11 REQUIRED)
find_package(tomlplusplus REQUIRED)
pkg_check_modules(TRIAD_GMP REQUIRED IMPORTED_TARGET GLOBAL gmpxx)
pkg_check_modules(TRIAD_FFTW REQUIRED IMPORTED_TARGET fftw3)
find_library(TRIAD_FFTW_THREADS_LIBRARY fftw3_threads HINTS ${TRIAD_FFTW_LIBRARY_DIRS} REQUIRED)
pkg_check_modules(TRIAD_MPFR REQUIRED IMPORTED_TARGET mpfr)
pkg_check_modules(TRIAD_OPENBLAS REQUIRED openblas)  # For its headers: it is loaded on first use.
pkg_check_modules(TRIAD_SINGULAR REQUIRED IMPORTED_TARGET Singular)
find_library(TRIAD_FLINT_LIBRARY flint REQUIRED)
find_library(TRIAD_MATHICGB_LIBRARY mathicgb REQUIRED)
# Arb is part of FLINT from version 3 on.
find_path(TRIAD_FLINT_INCLUDE_DIR flint/flint.h REQUIRED)
if(NOT EXISTS ${TRIAD_FLINT_INCLUDE_DIR}/flint/arb.h)
  find_library(TRIAD_ARB_LIBRARY NAMES flint-arb arb REQUIRED)
endif()

# Everything the library's own sources need.
add_library(triad_internals INTERFACE)
target_include_directories(triad_internals INTERFACE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_compile_features(triad_internals INTERFACE cxx_std_20)
target_include_directories(triad_internals SYSTEM INTERFACE ${TRIAD_FLINT_INCLUDE_DIR})
target_link_libraries(triad_internals INTERFACE
  fmt::fmt Eigen3::Eigen nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus Threads::Threads ${CMAKE_DL_LIBS}
  ${TRIAD_FFTW_THREADS_LIBRARY} PkgConfig::TRIAD_FFTW
  ${TRIAD_ARB_LIBRARY} ${TRIAD_FLINT_LIBRARY} PkgConfig::TRIAD_MPFR PkgConfig::TRIAD_GMP)
