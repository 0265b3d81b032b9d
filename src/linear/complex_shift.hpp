#pragma once

#include <complex>

#include "linear/jacobian.hpp"

namespace triad {

using ComplexColumn = Eigen::VectorXcd;
using ComplexMap = std::function<ComplexColumn(const ComplexColumn&)>;

/// A complex vector as a real one, with each imaginary part after its real part, and back.
[[nodiscard]] Vector interleaved(const ComplexColumn& vector);
[[nodiscard]] ComplexColumn paired(const Vector& parts);
/// Applies a matrix to the two parts of each entry.
[[nodiscard]] Vector mixed_parts(const Eigen::Matrix2d& mixing, const Vector& parts);

/// A square Jacobian that acts on both parts, plus such a matrix or less a complex number.
[[nodiscard]] Jacobian on_parts(const Jacobian& jacobian, const Eigen::Matrix2d& mixing);
[[nodiscard]] Jacobian on_parts(const Jacobian& jacobian, std::complex<double> shift);

[[nodiscard]] ComplexColumn complex_times(const Jacobian& jacobian, const ComplexColumn& vector);

/// Solves with a square Jacobian less a complex number, as `Jacobian::inverse` does with one alone.
[[nodiscard]] std::optional<ComplexMap> shifted_inverse(const Jacobian& jacobian, std::complex<double> shift,
                                                        double accuracy, const Budget& budget);

/// An eigenvalue with its vectors. The right one has length 1, and its plain product with the left one is 1.
struct Eigenmode {
  std::complex<double> value;
  ComplexColumn right;
  ComplexColumn left;
};

/// The mode whose eigenvalue is nearest to a guess, by inverse iteration. Nothing if that does not settle.
/// Other eigenvalues should be much further from it than the reach.
[[nodiscard]] std::optional<Eigenmode> nearest_mode(const Jacobian& jacobian, std::complex<double> guess,
                                                    double reach, const Budget& budget);

}  // namespace triad
