#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "triad/combination.hpp"
#include "triad/matrix.hpp"
#include "triad/number.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// Coefficients of a polynomial in y, by increasing degree, in a basis that the context names.
using Series = std::vector<Rational>;

/// Polynomials P_n orthogonal on [-1, 1] with weight (1 - y^2)^(lambda - 1/2).
/// Inner products are divided by the integral of the weight (pi for Chebyshev), which makes them rational.
class OrthogonalFamily {
 public:
  [[nodiscard]] static OrthogonalFamily chebyshev() { return OrthogonalFamily(0); }
  [[nodiscard]] static OrthogonalFamily legendre() { return OrthogonalFamily(Rational(1, 2)); }
  /// C_n^lambda in the usual normalisation. Throws `InputError` unless lambda > -1/2 and lambda != 0.
  [[nodiscard]] static OrthogonalFamily gegenbauer(const Rational& lambda);

  [[nodiscard]] const Rational& lambda() const { return lambda_; }
  /// P_n(1).
  [[nodiscard]] Rational at_wall(std::size_t n) const;
  /// <P_n, P_n>.
  [[nodiscard]] Rational squared_norm(std::size_t n) const;
  [[nodiscard]] Series to_powers(const Series& series) const;
  [[nodiscard]] Series from_powers(const Series& powers) const;
  /// The series times y / (1 - y^2). Nothing unless it vanishes at both walls.
  [[nodiscard]] std::optional<Series> over_weight_factor(const Series& series) const;

  /// P_p P_q = sum C^{pq,k} P_k, for p, q <= degree and k <= product_degree.
  [[nodiscard]] CombinationMatrix combination(std::size_t degree, std::size_t product_degree) const;
  /// Square matrices that act on the coefficients of degree 0 to `degree`.
  [[nodiscard]] Matrix<Rational> first_derivative(std::size_t degree) const;
  [[nodiscard]] Matrix<Rational> second_derivative(std::size_t degree) const;
  /// The Laplacian on a Fourier mode whose squared horizontal wavenumber is given.
  [[nodiscard]] Matrix<Rational> laplacian(std::size_t degree, const Rational& squared_wavenumber) const;

 private:
  explicit OrthogonalFamily(Rational lambda) : lambda_(std::move(lambda)) {}
  [[nodiscard]] Series times_y(const Series& series) const;
  [[nodiscard]] std::pair<Rational, Rational> recurrence(std::size_t n) const;

  Rational lambda_;
};

/// The functions phi_m = P_m - c P_(m mod 2), m = 2 to `degree`, with c such that they vanish on the walls.
/// Matrices are indexed by m itself, so rows and columns 0 and 1 are zero.
class NoSlipBasis {
 public:
  NoSlipBasis(OrthogonalFamily family, std::size_t degree) : family_(std::move(family)), degree_(degree) {}

  /// phi_m in the family.
  [[nodiscard]] Series function(std::size_t m) const;
  /// <phi_m, phi_n>.
  [[nodiscard]] Matrix<Rational> mass() const;
  /// <phi_p phi_q, phi_k>.
  [[nodiscard]] CombinationMatrix combination() const;

 private:
  OrthogonalFamily family_;
  std::size_t degree_;
};

/// The combination matrix of Fourier modes times polynomials in y, kept as its two factors.
class CompositeCombination {
 public:
  /// `factors` and `products` are Fourier modes, with k2 = 0.
  CompositeCombination(std::vector<Mode> factors, std::vector<Mode> products, CombinationMatrix wall_normal);

  [[nodiscard]] const CombinationMatrix& fourier() const { return fourier_; }
  [[nodiscard]] const CombinationMatrix& wall_normal() const { return wall_normal_; }
  /// The entry for three modes whose k2 is the polynomial degree; zero outside the truncation.
  [[nodiscard]] Rational at(const Mode& p, const Mode& q, const Mode& k) const;

 private:
  std::vector<Mode> factors_;
  std::vector<Mode> products_;
  CombinationMatrix fourier_;
  CombinationMatrix wall_normal_;
};

}  // namespace triad

#pragma GCC visibility pop
