#pragma once

#include <cblas.h>
#include <lapack.h>

namespace triad::lapack {

/// The routines that we use, under their own names, so that LAPACK's macros can call them.
// NOLINTBEGIN(readability-identifier-naming)
struct OpenBlas {
  decltype(&::cblas_dgemm) cblas_dgemm;
  decltype(&::cblas_dgemv) cblas_dgemv;
  decltype(&::cblas_dtrsm) cblas_dtrsm;
  decltype(&::cblas_dtrsv) cblas_dtrsv;
  decltype(&::cblas_ssymm) cblas_ssymm;
  decltype(&::cblas_ssyr2k) cblas_ssyr2k;
  decltype(&::cblas_ssyrk) cblas_ssyrk;
  decltype(&::dgelqf_) dgelqf_;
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

/// The right to call one routine. OpenBLAS has work space for only so many callers at once, and a thread that
/// is one too many waits here.
class Turn : public OpenBlas {
 public:
  Turn();
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn();

 private:
  /// The calling thread's own setting, under the OpenMP build.
  int openmp_threads_ = 0;
};

/// Loads the library on first use. Loading starts a thread and maps 128 MB for each core, which runs that
/// have no large matrix should not pay. Throws `BackendError` if it is missing, and `LimitError` if a limit
/// on the address space leaves it no room.
[[nodiscard]] inline Turn openblas() {
  return {};
}

}  // namespace triad::lapack
