#include "linear/singles.hpp"

#include "linear/openblas.hpp"

namespace triad::lapack {

SingleDense symmetric_times(const SingleDense& symmetric, const SingleDense& columns) {
  SingleDense product(columns.rows(), columns.cols());
  const auto size = static_cast<int>(columns.rows());
  const auto count = static_cast<int>(columns.cols());
  if (product.size() == 0) return product;
  openblas().cblas_ssymm(CblasRowMajor, CblasLeft, CblasLower, size, count, 1, symmetric.data(), size,
                         columns.data(), count, 0, product.data(), count);
  return product;
}

void subtract_both_ways(SingleDense& symmetric, const SingleDense& a, const SingleDense& b) {
  const auto size = static_cast<int>(a.rows());
  const auto count = static_cast<int>(a.cols());
  if (a.size() == 0) return;
  openblas().cblas_ssyr2k(CblasRowMajor, CblasLower, CblasNoTrans, size, count, -1, a.data(), count, b.data(),
                          count, 1, symmetric.data(), size);
}

void assign_square(SingleDense& symmetric, const SingleDense& a) {
  const auto size = static_cast<int>(a.rows());
  const auto count = static_cast<int>(a.cols());
  if (a.size() == 0) {
    symmetric.setZero();
    return;
  }
  openblas().cblas_ssyrk(CblasRowMajor, CblasLower, CblasNoTrans, size, count, 1, a.data(), count, 0,
                         symmetric.data(), size);
}

}  // namespace triad::lapack
