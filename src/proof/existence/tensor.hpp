#pragma once

#include <limits>

#include "linear/vector.hpp"
#include "proof/existence/bounds.hpp"
#include "spectral/modes.hpp"

// Arrays of floating-point numbers that stand for exact ones (section 7). `Real` is double or long double.
namespace triad::existence {

/// Twice the unit of rounding. So n of these bound the error of a sum of n products, in any order.
template <class Real>
constexpr double epsilon = std::numeric_limits<Real>::epsilon();

/// The numbers of entries along x, z and y, and a place among them.
using Sizes = std::array<std::size_t, 3>;
constexpr std::array<std::size_t, 3> tensor_axes{1, 3, y_axis};

/// The entries are within `error` of the exact ones, in the root of the sum of squares. It holds the
/// coefficients of a function, or its values on a grid. Missing coefficients are zero.
template <class Real>
struct Tensor {
  using Entries = Eigen::Array<Real, Eigen::Dynamic, 1>;

  Tensor() = default;
  explicit Tensor(const Sizes& counts)
      : sizes(counts), entries(Entries::Zero(counts[0] * counts[1] * counts[2])) {}

  [[nodiscard]] Real* line(std::size_t x, std::size_t z) {
    return entries.data() + (x * sizes[1] + z) * sizes[2];
  }
  [[nodiscard]] const Real* line(std::size_t x, std::size_t z) const {
    return entries.data() + (x * sizes[1] + z) * sizes[2];
  }
  /// A bound for the stored entries.
  [[nodiscard]] double norm() const { return up(static_cast<double>(entries.matrix().norm())); }
  [[nodiscard]] double largest() const { return up(static_cast<double>(entries.abs().maxCoeff())); }
  /// Pads with zeros, or drops the last entries.
  [[nodiscard]] Tensor resized(const Sizes& counts) const;
  /// These only pad, and only drop.
  void enlarge(const Sizes& counts);
  void cut(const Sizes& counts);
  Tensor& operator+=(const Tensor& other);
  /// Adds a multiple of the entries that both have. Only the real part of a factor counts.
  void add_common(const Ball& factor, const Tensor& other);

  [[nodiscard]] Tensor times(const Ball& factor) const;
  /// Entry by entry.
  [[nodiscard]] Tensor times(const Tensor& other) const;
  template <class Other>
  [[nodiscard]] Tensor<Other> converted() const {
    Tensor<Other> copy(sizes);
    std::copy_n(entries.data(), entries.size(), copy.entries.data());
    copy.error = sizeof(Other) < sizeof(Real) ? up(error + epsilon<Other> * norm()) : error;
    return copy;
  }

  Sizes sizes{1, 1, 1};
  Entries entries = Entries::Zero(1);
  double error = 0;
};

/// A floating-point number near the real part of a ball, and a bound on their distance.
template <class Real>
[[nodiscard]] std::pair<Real, double> nearest(const Ball& ball);

/// The sum of the products of the entries.
[[nodiscard]] Ball dot(const Tensor<double>& a, const Tensor<double>& b);
/// The ball with this centre and radius.
[[nodiscard]] Ball ball_around(long double centre, double radius);

/// A matrix of doubles, with the same kind of error.
struct BoundedMatrix {
  Dense entries;
  double error = 0;

  [[nodiscard]] double norm() const { return up(entries.norm()); }
  /// Returns this' * other.
  [[nodiscard]] BoundedMatrix transposed_times(const BoundedMatrix& other) const;
  /// Adds a multiple, whose factor is exact.
  void add(double factor, const BoundedMatrix& other);
  /// A bound on the spectral norm, from the sums of rows and columns.
  [[nodiscard]] double gain() const;
};

}  // namespace triad::existence
