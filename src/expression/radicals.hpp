#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "expression/wave_sum.hpp"

namespace triad {

/// Roots of numbers, kept as variables until a formula is multiplied out. Then a product of roots that is
/// rational stays exact, and within one coefficient, products whose ratio is rational keep that ratio.
class Radicals {
 public:
  Radicals(std::size_t first_variable, BoundedArithmetic& arithmetic)
      : first_variable_(first_variable), arithmetic_(arithmetic) {}

  /// radicand^exponent, whose value to the problem's digits is `rounded`.
  [[nodiscard]] Polynomial root(const Rational& radicand, const Rational& exponent, const Rational& rounded);
  /// The same value, with a number in the place of each product of roots.
  [[nodiscard]] WaveSum rounded(const WaveSum& value);
  /// Whether its terms differ both in their roots and in the first `variables` variables.
  [[nodiscard]] bool mixes(const Polynomial& polynomial, std::size_t variables) const;

 private:
  /// The power of each root in a product, by its variable.
  using Product = std::map<std::size_t, long>;
  struct Root {
    Rational radicand;
    Rational exponent;
    Rational rounded;
  };
  /// A positive product, whose twelfth power is rational.
  struct Rounded {
    /// Its whole powers of the radicands.
    Rational exact;
    /// Of what is left.
    Rational twelfth_power;
    Rational rounded;
  };

  [[nodiscard]] Rational power(const Rational& base, long exponent);
  [[nodiscard]] const Rounded& value_of(const Product& product);
  [[nodiscard]] Polynomial rounded(const Polynomial& polynomial, const Product& divisor);

  std::size_t first_variable_;
  BoundedArithmetic& arithmetic_;
  std::vector<Root> roots_;
  std::map<Product, Rounded> values_;
};

}  // namespace triad
