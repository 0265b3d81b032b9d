#pragma once

#include <optional>
#include <span>

#include <vector>

#include "algebra/ball.hpp"
#include "linear/vector.hpp"
#include "triad/matrix.hpp"
#include "triad/polynomial.hpp"

namespace triad {

/// The derivatives along the first `variables` variables.
[[nodiscard]] Matrix<Ball> jacobian_at(std::span<const Polynomial> equations, const Box& point,
                                       std::size_t variables);
/// The midpoints, with 0 for a ball that holds it.
[[nodiscard]] Vector rounded(std::span<const Ball> box);
/// Returns the sign of the real part, or 0 if the ball does not tell.
[[nodiscard]] int sign_of(const Ball& ball);

/// Gauss-Jordan elimination that stops when every entry left may be zero. Its rank is a lower bound; if that
/// is the true rank, all its results are enclosures.
class BallEchelon {
 public:
  explicit BallEchelon(const Matrix<Ball>& matrix);

  [[nodiscard]] std::size_t corank() const { return free_rows_.size(); }
  [[nodiscard]] const std::vector<std::size_t>& free_columns() const { return free_columns_; }
  /// The null vector that is 1 in this free column and 0 in the others.
  [[nodiscard]] Box null_vector(std::size_t column) const;
  /// The x with matrix * x + right = 0, and what is left of `right` in the rows without a pivot.
  [[nodiscard]] std::pair<Box, Box> cancel(const Box& right) const;

 private:
  void pivot_on(std::size_t row, std::size_t column);

  std::size_t columns_;
  Matrix<Ball> reduced_;  ///< Beside it, the row operations.
  std::vector<std::pair<std::size_t, std::size_t>> pivots_;
  std::vector<std::size_t> free_rows_;
  std::vector<std::size_t> free_columns_;
};

/// Equations about a singular state, reduced to their null space as Lyapunov and Schmidt did. They have one
/// variable more than their number, the parameter. Balls decide what vanishes, so scales do not matter.
class LocalForm {
 public:
  LocalForm(std::span<const Polynomial> equations, Box point, std::size_t parameter);

  /// An upper bound on the loss of rank with the parameter free. It is 0 on a smooth branch.
  [[nodiscard]] std::size_t corank() const { return whole_.corank(); }
  /// An upper bound on the loss of rank with the parameter fixed.
  [[nodiscard]] std::size_t nullity() const { return fixed_.corank(); }
  /// Returns each null direction at a fixed parameter, after a variable that only it moves, by 1.
  [[nodiscard]] std::vector<std::pair<std::size_t, Box>> null_directions() const;
  /// For nullity 1: the first order, up to `highest`, at which the reduced equation is seen not to vanish.
  [[nodiscard]] std::optional<std::size_t> multiplicity(std::size_t highest) const;

  /// For corank 1: 1 if two real branches cross at an angle, -1 if two complex ones do, and 0 if undecided.
  [[nodiscard]] int node_sign() const;
  /// For a positive `node_sign`: the directions of the two branches.
  [[nodiscard]] std::vector<Vector> tangents() const;

  /// For a double state whose two branches differ at this order in the parameter: as `node_sign`.
  [[nodiscard]] int contact_sign(std::size_t order) const;

 private:
  /// For nullity 1: a coefficient of the reduced equation along a path on which the parameter moves by t, and
  /// the null coordinate by the sum of `shifts[k]` t^(k + 1). Its order is twice their number.
  [[nodiscard]] Ball coefficient_along(const Box& shifts) const;
  /// The reduced equation is a s^2 + b s t + c t^2 + ... at the point + s u + t v.
  struct Quadratic {
    Box u, v;
    Ball a, b, c;
    [[nodiscard]] Ball discriminant() const { return b * b - (a + a) * (c + c); }
  };
  [[nodiscard]] Quadratic quadratic() const;

  std::span<const Polynomial> equations_;
  Box point_;
  std::size_t parameter_;
  Matrix<Ball> jacobian_;
  BallEchelon whole_;
  BallEchelon fixed_;
};

}  // namespace triad
