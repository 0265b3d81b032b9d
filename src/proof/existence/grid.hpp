#pragma once

#include "proof/existence/form.hpp"
#include "proof/existence/tensor.hpp"

// Coefficients and values of functions. Along a periodic axis the basis is 1, then sqrt(2) times cos x, sin
// x, cos 2x and so on. Between walls it is Legendre's. All have the mean square 1.
namespace triad::existence {

/// A reach is the highest mode number along each axis, or the degree.
[[nodiscard]] Sizes sizes_of(const Mode& reach, const Geometry& geometry);
[[nodiscard]] Mode reach_of(const Sizes& sizes, const Geometry& geometry);
[[nodiscard]] inline Mode larger_reach(Mode a, const Mode& b) {
  std::ranges::transform(a, b, a.begin(), std::ranges::max);
  return a;
}
/// The mode number of an entry along a periodic axis, and whether it is a sine.
[[nodiscard]] inline std::size_t number_at(std::size_t entry) {
  return (entry + 1) / 2;
}
[[nodiscard]] inline bool is_sine(std::size_t entry) {
  return entry > 0 && entry % 2 == 0;
}
/// The b of Y P(n) = b(n + 1) P(n + 1) + b(n) P(n - 1).
[[nodiscard]] Ball legendre_step(std::size_t n, Precision precision = ball_bits);

/// A bound on the modulus of a function, from its coefficients.
[[nodiscard]] double largest_value(const Tensor<double>& function, const Geometry& geometry);

template <class Real>
class Grid {
 public:
  /// It gives the coefficients within `reach` of products, exactly, if the sum of the reaches of the factors
  /// and of the coefficients wanted is at most `total`. No factor may pass `reach`.
  Grid(const Geometry& geometry, const Mode& reach, const Mode& total);
  /// Equal steps in each angle, which between walls is that of Y = cos(angle). It has only `values`.
  [[nodiscard]] static Grid evenly_spaced(const Geometry& geometry, const Mode& reach, const Mode& points);

  [[nodiscard]] Tensor<Real> values(const Tensor<Real>& coefficients) const;
  [[nodiscard]] Tensor<Real> coefficients(const Tensor<Real>& values, const Sizes& wanted) const;

 private:
  using Entries = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  /// A matrix along one axis, with a row for each point and a column for each basis function.
  struct Table {
    Entries entries;
    /// Bounds on the spectral norm of the exact matrix, and on the norm and the error of the entries.
    double gain = 0;
    double norm = 0;
    double error = 0;
  };

  Grid() = default;
  void set_periodic(std::size_t position, std::size_t functions, std::size_t points);
  /// Without weights, there is no table of coefficients.
  void set_polynomial(std::size_t functions, const Box& nodes, const Box& weights);
  /// Multiplies along one axis by the first columns of a table, or by the transpose of so many.
  [[nodiscard]] static Tensor<Real> transform(const Table& table, std::size_t position,
                                              const Tensor<Real>& source,
                                              std::optional<std::size_t> transposed);

  std::array<Table, 3> to_values_;
  std::array<Table, 3> to_coefficients_;
};

}  // namespace triad::existence
