#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "algebra/ball.hpp"
#include "expression/wave_sum.hpp"

namespace triad {

/// Values of functions at constants: exact where they are rational, otherwise rounded as the problem's
/// `round` key says, or refused without it. Arguments may contain pi, which is a variable until the end.
class Irrationals {
 public:
  Irrationals(std::optional<int> digits, std::size_t pi_variable)
      : digits_(digits), pi_variable_(pi_variable) {}

  /// The value of "sin", "cos" or "exp" at a real constant, where it is known to be rational.
  [[nodiscard]] std::optional<Rational> rational_at(const std::string& function,
                                                    const WaveSum& argument) const;
  [[nodiscard]] Rational rounded_at(const std::string& function, const WaveSum& argument);
  /// base^exponent, for a base that is not negative.
  [[nodiscard]] Rational root(const WaveSum& base, const Rational& exponent);
  [[nodiscard]] Rational pi();
  [[nodiscard]] bool any_rounded() const { return any_rounded_; }

 private:
  template <class Function>
  Rational rounded(const std::string& what, const WaveSum& argument, Function function);

  std::optional<int> digits_;
  std::size_t pi_variable_;
  bool any_rounded_ = false;
};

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
    /// This factor holds the whole powers of the radicands.
    Rational exact;
    /// These two describe the factor that is left.
    Rational twelfth_power;
    Rational rounded;
  };

  [[nodiscard]] const Rounded& value_of(const Product& product);
  [[nodiscard]] Polynomial rounded(const Polynomial& polynomial, const Product& divisor);

  std::size_t first_variable_;
  BoundedArithmetic& arithmetic_;
  std::vector<Root> roots_;
  std::map<Product, Rounded> values_;
};

/// Irrational constants as variables, for what rounding must not decide: whether a wave fits the box.
class ExactConstants {
 public:
  ExactConstants(std::size_t first_variable, BoundedArithmetic& arithmetic)
      : first_variable_(first_variable), arithmetic_(arithmetic) {}

  /// A function at a constant. Nothing is known of it but that it equals itself.
  [[nodiscard]] Polynomial value_at(const std::string& function, const WaveSum& argument);
  /// base^exponent, for a base that is not negative.
  [[nodiscard]] WaveSum root(const WaveSum& base, const Rational& exponent);
  /// The value of a constant, if the definitions of its roots prove it rational.
  [[nodiscard]] std::optional<Gaussian> rational_value(WaveSum value);
  /// The value of one of these variables, or of the one before them, which is pi.
  [[nodiscard]] Ball enclose(std::size_t variable, Precision precision) const;

 private:
  struct Symbol {
    std::string function;  ///< It is empty for a root.
    unsigned index;        ///< A root has its index here, and a function has 0.
    WaveSum argument;
  };

  [[nodiscard]] Polynomial variable_of(Symbol symbol);
  [[nodiscard]] WaveSum power_of(WaveSum base, const Rational& exponent);
  [[nodiscard]] WaveSum integer_root(Integer base, const Rational& exponent);
  /// The same value, with the powers of one root brought below its index.
  [[nodiscard]] WaveSum lowered(const Polynomial& polynomial, std::size_t symbol);

  std::size_t first_variable_;
  BoundedArithmetic& arithmetic_;
  std::vector<Symbol> symbols_;  ///< Each is defined by earlier ones.
};

}  // namespace triad
