#pragma once

#include <span>
#include <vector>

#include "nonlinear/term_list.hpp"
#include "triad/polynomial.hpp"

namespace triad {

/// Real polynomials that are written out term by term.
class PolynomialMap final : public CertifiableSystem {
 public:
  explicit PolynomialMap(std::vector<Polynomial> polynomials);

  [[nodiscard]] const std::vector<Polynomial>& polynomials() const { return polynomials_; }
  [[nodiscard]] Vector values(const Vector& point) const override { return terms_.values(point); }
  [[nodiscard]] Linearisation linearise(const Vector& point) const override {
    return terms_.linearise(point);
  }
  [[nodiscard]] unsigned degree() const override { return terms_.degree(); }
  [[nodiscard]] Box enclose(const Box& point, Precision precision) const override;
  [[nodiscard]] Vector majorants(const Vector& sizes) const override { return terms_.majorants(sizes); }
  [[nodiscard]] double rounding() const override { return rounding_; }
  /// Bounds the terms of each polynomial, by a positive number, within `margins` of the point.
  [[nodiscard]] Vector magnitudes(const Vector& point, const Vector& margins) const;

 private:
  std::vector<Polynomial> polynomials_;
  TermList terms_;
  double rounding_ = 0;
};

/// This works beyond the range of doubles.
[[nodiscard]] double log2_modulus(const Gaussian& value);
/// Returns the logarithms to base 2 of the units in which each polynomial's coefficients vary least, in the
/// sense of least squares. The `pull` towards the guesses settles those that the coefficients leave free.
[[nodiscard]] Vector balancing_exponents(std::span<const Polynomial> polynomials, const Vector& guesses,
                                         double pull);

}  // namespace triad
