#pragma once

#include <Eigen/Core>
#include <cstddef>

// Symmetric matrices in single precision, for iterations that correct their own errors.
// Only the lower triangle of such a matrix is read or written.
namespace triad {

using Singles = Eigen::VectorXf;
using SingleDense = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

namespace lapack {

[[nodiscard]] SingleDense symmetric_times(const SingleDense& symmetric, const SingleDense& columns);
/// Subtracts a b' + b a'.
void subtract_both_ways(SingleDense& symmetric, const SingleDense& a, const SingleDense& b);
/// Sets it to a a'.
void assign_square(SingleDense& symmetric, const SingleDense& a);

}  // namespace lapack

/// Returns the V for which the matrix plus V V' is the nearest positive semidefinite matrix, to about 1e-6 of
/// the largest entry. Throws `lapack::Breakdown` if an entry is not finite.
[[nodiscard]] SingleDense negative_factor(const SingleDense& symmetric, std::size_t most_register_bytes = 64);

}  // namespace triad
