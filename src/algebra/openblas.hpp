#pragma once

#include <cblas.h>
#include <lapack.h>

namespace triad::lapack {

/// The routines that we use, under their own names, so that LAPACK's macros can call them.
// NOLINTBEGIN(readability-identifier-naming)
struct OpenBlas {
  decltype(&::openblas_get_num_threads) openblas_get_num_threads;
  decltype(&::openblas_set_num_threads) openblas_set_num_threads;
  decltype(&::cblas_dgemm) cblas_dgemm;
  decltype(&::cblas_dgemv) cblas_dgemv;
  decltype(&::cblas_dtrsm) cblas_dtrsm;
  decltype(&::cblas_dtrsv) cblas_dtrsv;
  decltype(&::dgesvd_) dgesvd_;
  decltype(&::dgeev_) dgeev_;
  decltype(&::dgetri_) dgetri_;
  decltype(&::dgetrf_) dgetrf_;
  decltype(&::dgetrs_) dgetrs_;
  decltype(&::dpotrf_) dpotrf_;
  decltype(&::dsyevd_) dsyevd_;
  decltype(&::dtrtri_) dtrtri_;
};
// NOLINTEND(readability-identifier-naming)

/// Loads the library on first use, or throws `BackendError`. Loading starts a thread and maps 128 MB for each
/// core, which runs that have no large matrix, and hosts with a limit on their address space, should not pay.
[[nodiscard]] const OpenBlas& openblas();

}  // namespace triad::lapack
