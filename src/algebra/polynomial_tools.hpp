#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "triad/polynomial.hpp"

namespace triad {

/// Writes a monomial as in `x^2*y`, and 1 as the empty text.
[[nodiscard]] std::string write_monomial(const Monomial& monomial, std::span<const std::string> names);
/// The sum of the terms, in the order given.
[[nodiscard]] std::string write_terms(std::span<const Term> terms, std::span<const std::string> names);

/// Throws `InputError` if a polynomial uses a variable that has no name, or too high a power.
void require_well_formed(const PolynomialSystem& system);

/// The variables 0 to count - 1: the substitution that changes nothing.
[[nodiscard]] std::vector<Polynomial> identity_images(std::size_t count);
[[nodiscard]] std::vector<Polynomial> substitute_all(std::span<const Polynomial> polynomials,
                                                     std::span<const Polynomial> images);
/// Variable j becomes variable `numbers[j]`.
[[nodiscard]] Polynomial renumber(const Polynomial& polynomial, std::span<const std::size_t> numbers);

/// Entry e is the coefficient of variable^e.
[[nodiscard]] std::vector<Polynomial> coefficients_in(const Polynomial& polynomial, std::size_t variable);
/// The polynomial of the real parts of the coefficients.
[[nodiscard]] Polynomial real_part(const Polynomial& polynomial);
/// The polynomial of the conjugates of the coefficients.
[[nodiscard]] Polynomial conjugated(const Polynomial& polynomial);
/// The positive rational multiple whose coefficients are (Gaussian) integers without a common factor.
[[nodiscard]] Polynomial primitive_part(const Polynomial& polynomial);
/// a/b if b divides a.
[[nodiscard]] std::optional<Polynomial> exact_quotient(const Polynomial& a, const Polynomial& b);
/// The numbers that the polynomials are multiples of the first non-zero one by, if they are.
[[nodiscard]] std::optional<std::vector<Gaussian>> ratios_of(std::span<const Polynomial> polynomials);
/// A common multiple: the least one if both are monomials or one divides the other.
[[nodiscard]] Polynomial common_multiple(const Polynomial& a, const Polynomial& b);

/// The same polynomials over Q, with variable `unit` in the place of i, followed by unit^2 + 1.
[[nodiscard]] std::vector<Polynomial> adjoin_imaginary_unit(std::span<const Polynomial> polynomials,
                                                            std::size_t unit);

/// A hash that stored files hold, so it never changes.
[[nodiscard]] std::string fingerprint_of(std::span<const Polynomial> polynomials);

template <class Value, class Multiply = std::multiplies<>>
[[nodiscard]] Value power_by_squaring(Value base, unsigned exponent, Multiply multiply = {}) {
  Value power(1);
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) power = multiply(power, base);
    if (exponent > 1) base = multiply(base, base);
  }
  return power;
}

}  // namespace triad
