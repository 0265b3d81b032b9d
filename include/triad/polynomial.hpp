#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "triad/number.hpp"

#pragma GCC visibility push(default)

namespace triad {

struct Power {
  std::uint32_t variable = 0;
  std::uint32_t exponent = 0;
  friend bool operator==(const Power&, const Power&) = default;
};

/// A product of powers, stored sparsely. Comparison is grevlex, with variable 0 the largest.
class Monomial {
 public:
  Monomial() = default;
  /// The powers may repeat and come in any order.
  explicit Monomial(std::vector<Power> powers);
  [[nodiscard]] static Monomial of(std::size_t variable, unsigned exponent = 1);

  /// They are sorted by variable, and no exponent is zero.
  [[nodiscard]] std::span<const Power> powers() const { return powers_; }
  [[nodiscard]] unsigned degree() const;
  [[nodiscard]] unsigned exponent(std::size_t variable) const;
  [[nodiscard]] bool divides(const Monomial& other) const;

  friend Monomial operator*(const Monomial& a, const Monomial& b);
  /// Exponents that would be negative become zero, so `a * (b / a)` is the least common multiple.
  friend Monomial operator/(const Monomial& a, const Monomial& b);
  friend bool operator==(const Monomial&, const Monomial&) = default;
  friend std::strong_ordering operator<=>(const Monomial& a, const Monomial& b);

 private:
  std::vector<Power> powers_;
};

struct Term {
  Monomial monomial;
  Gaussian coefficient;
  friend bool operator==(const Term&, const Term&) = default;
};

/// A sparse polynomial over Q(i). Variables are numbers; a `PolynomialSystem` gives them names.
class Polynomial {
 public:
  Polynomial() = default;
  Polynomial(Gaussian constant);
  Polynomial(long constant) : Polynomial(Gaussian(constant)) {}
  /// Sorts the terms, merges equal monomials and drops zeros.
  explicit Polynomial(std::vector<Term> terms);
  [[nodiscard]] static Polynomial variable(std::size_t index);
  [[nodiscard]] static Polynomial term(Monomial monomial, Gaussian coefficient = 1);

  /// In decreasing grevlex order.
  [[nodiscard]] std::span<const Term> terms() const { return terms_; }
  [[nodiscard]] bool is_zero() const { return terms_.empty(); }
  [[nodiscard]] bool is_constant() const { return degree() == 0; }
  [[nodiscard]] bool is_real() const;
  /// The total degree; 0 for the zero polynomial.
  [[nodiscard]] unsigned degree() const;
  [[nodiscard]] unsigned degree_in(std::size_t variable) const;
  [[nodiscard]] Gaussian coefficient(const Monomial& monomial) const;
  [[nodiscard]] Gaussian constant_term() const { return coefficient({}); }

  [[nodiscard]] Polynomial derivative(std::size_t variable) const;
  /// Throws `InputError` if a variable has no value.
  [[nodiscard]] Gaussian evaluate(std::span<const Gaussian> point) const;
  /// Replaces variable j by `images[j]`. Throws `InputError` if a variable has no image.
  [[nodiscard]] Polynomial substitute(std::span<const Polynomial> images) const;
  /// Terms come in decreasing grevlex order, such as `3/2*x^2*y - (1+i)*y + 1`.
  [[nodiscard]] std::string to_string(std::span<const std::string> names) const;

  Polynomial& operator+=(const Polynomial& other);
  Polynomial& operator-=(const Polynomial& other) { return *this += -other; }
  friend Polynomial operator+(Polynomial a, const Polynomial& b) { return std::move(a += b); }
  friend Polynomial operator-(Polynomial a, const Polynomial& b) { return std::move(a -= b); }
  friend Polynomial operator-(const Polynomial& a) { return a * Polynomial(-1); }
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend bool operator==(const Polynomial&, const Polynomial&) = default;

 private:
  std::vector<Term> terms_;
};

[[nodiscard]] Polynomial pow(const Polynomial& base, unsigned exponent);

/// Polynomials, each set to zero. The variables are the unknowns, then the symbolic parameters.
struct PolynomialSystem {
  std::vector<std::string> unknowns;
  std::vector<Polynomial> polynomials;
  std::vector<std::string> parameters;
  /// The prime of a basis that was computed modulo one, and otherwise 0.
  std::uint32_t characteristic = 0;

  /// The names of all variables, by number.
  [[nodiscard]] std::vector<std::string> names() const;
  /// The number of an unknown. Throws `InputError`, with a suggestion, if there is none of that name.
  [[nodiscard]] std::size_t index_of(const std::string& unknown) const;
  /// Whether every coefficient is rational.
  [[nodiscard]] bool is_real() const;
};

}  // namespace triad

#pragma GCC visibility pop
