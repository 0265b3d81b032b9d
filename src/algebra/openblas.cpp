#include "algebra/openblas.hpp"

#include <dlfcn.h>

#include <string>

#include "triad/error.hpp"

namespace triad::lapack {
namespace {

template <class Routine>
void bind_routine(void* library, const char* name, Routine*& routine) {
  routine = reinterpret_cast<Routine*>(dlsym(library, name));
  if (routine == nullptr) throw BackendError(std::string("the installed OpenBLAS lacks ") + name);
}

OpenBlas load_openblas() {
  void* const library = dlopen("libopenblas.so.0", RTLD_LAZY | RTLD_LOCAL);
  if (library == nullptr)
    throw BackendError("this computation needs libopenblas.so.0, which cannot be loaded");
  OpenBlas routines{};
  bind_routine(library, "openblas_get_num_threads", routines.openblas_get_num_threads);
  bind_routine(library, "openblas_set_num_threads", routines.openblas_set_num_threads);
  bind_routine(library, "cblas_dgemm", routines.cblas_dgemm);
  bind_routine(library, "cblas_dgemv", routines.cblas_dgemv);
  bind_routine(library, "cblas_dtrsm", routines.cblas_dtrsm);
  bind_routine(library, "cblas_dtrsv", routines.cblas_dtrsv);
  bind_routine(library, "dgesvd_", routines.dgesvd_);
  bind_routine(library, "dgeev_", routines.dgeev_);
  bind_routine(library, "dgetri_", routines.dgetri_);
  bind_routine(library, "dgetrf_", routines.dgetrf_);
  bind_routine(library, "dgetrs_", routines.dgetrs_);
  bind_routine(library, "dpotrf_", routines.dpotrf_);
  bind_routine(library, "dsyevd_", routines.dsyevd_);
  bind_routine(library, "dtrtri_", routines.dtrtri_);
  return routines;
}

}  // namespace

const OpenBlas& openblas() {
  static const OpenBlas routines = load_openblas();
  return routines;
}

}  // namespace triad::lapack
