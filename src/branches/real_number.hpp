#pragma once

#include <compare>
#include <vector>

#include "roots/roots.hpp"

namespace triad {

/// A real algebraic number. Comparisons are exact.
class RealNumber {
 public:
  explicit RealNumber(const Rational& value);
  /// The distinct real roots, in no order, of a non-zero polynomial in variable 0.
  [[nodiscard]] static std::vector<RealNumber> roots(const Polynomial& polynomial, const Budget& budget);

  /// Irreducible, with coprime integer coefficients and a positive leading one.
  [[nodiscard]] const Polynomial& minimal_polynomial() const { return polynomial_; }
  [[nodiscard]] Enclosure enclose(Precision precision) const { return root_.enclose(precision)[0]; }
  [[nodiscard]] Ball ball(Precision precision) const { return enclose(precision).ball(precision); }
  [[nodiscard]] double approximation() const { return ball(128).approximation().real(); }
  /// As a point with one coordinate.
  [[nodiscard]] const Root& root() const { return root_; }

  friend bool operator==(const RealNumber& a, const RealNumber& b) {
    return a.position_ == b.position_ && a.polynomial_ == b.polynomial_;
  }
  friend std::strong_ordering operator<=>(const RealNumber& a, const RealNumber& b);

 private:
  RealNumber(Polynomial polynomial, std::size_t position, Root root)
      : polynomial_(std::move(polynomial)), position_(position), root_(std::move(root)) {}

  Polynomial polynomial_;
  std::size_t position_ = 0;  ///< Among the roots of the polynomial, which always come in one order.
  Root root_;
};

}  // namespace triad
