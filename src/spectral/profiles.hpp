#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "triad/orthogonal.hpp"

namespace triad {

/// The polynomials in y from which basis fields are built, by number. They do not depend on the Fourier
/// mode, so there are few of them and their integrals can be shared. Each is even or odd.
/// A flow without walls has degree 0, and uses only the constant.
class Profiles {
 public:
  using Id = std::size_t;
  static constexpr Id constant = 0;
  static constexpr Id linear = 1;
  /// 1 - y^2, from degree 2 on.
  static constexpr Id parabola = 4;

  Profiles(OrthogonalFamily family, std::size_t degree);

  /// It has degree m >= 2 and vanishes on the walls. These are orthogonal under the family's weight.
  [[nodiscard]] Id no_slip(std::size_t m) const { return no_slip_[m]; }
  /// It has degree m >= 4 and vanishes on the walls with its derivative. These are orthogonal too.
  [[nodiscard]] Id clamped(std::size_t m) const { return clamped_[m]; }
  /// (w V)'/w for V = clamped(m) and the weight w: what continuity asks of a test field.
  [[nodiscard]] Id weighted_slope(std::size_t m) const { return weighted_slope_[m]; }
  /// It is defined for every profile that a trial field uses.
  [[nodiscard]] Id derivative(Id id) const { return derivative_[id]; }

  [[nodiscard]] const OrthogonalFamily& family() const { return family_; }
  [[nodiscard]] const Matrix<Rational>& derivative_matrix() const { return derivative_matrix_; }
  [[nodiscard]] std::size_t degree() const { return degree_; }
  [[nodiscard]] std::size_t size() const { return series_.size(); }
  [[nodiscard]] bool is_odd(Id id) const { return odd_[id] != 0; }
  /// Coefficients in the family, of length degree + 1 or more.
  [[nodiscard]] const Series& series(Id id) const { return series_[id]; }
  /// Its inner product with any series is the dot product with this.
  [[nodiscard]] const Series& functional(Id id) const { return functionals_[id]; }

 private:
  Id add(Series series);
  Id add_derivative(Id id);

  OrthogonalFamily family_;
  std::size_t degree_;
  Matrix<Rational> derivative_matrix_;
  Series norms_;
  std::vector<Series> series_;
  std::vector<Series> functionals_;
  std::vector<char> odd_;
  std::vector<Id> no_slip_;
  std::vector<Id> clamped_;
  std::vector<Id> weighted_slope_;
  std::vector<Id> derivative_;
};

/// The integrals <a b, test> of profiles, contracted from the family's combination matrix as they are asked
/// for.
class TripleProducts {
 public:
  explicit TripleProducts(const Profiles& profiles);
  [[nodiscard]] const Gaussian& at(Profiles::Id test, Profiles::Id a, Profiles::Id b);

 private:
  const Profiles& profiles_;
  CombinationMatrix combination_;
  /// The sums over the test profile, and then also over the first factor, are kept for the next integral.
  std::unordered_map<std::size_t, Matrix<Rational>> by_test_;
  std::unordered_map<std::size_t, Series> by_test_and_factor_;
  std::unordered_map<std::size_t, Gaussian> values_;
  Gaussian zero_;
};

}  // namespace triad
