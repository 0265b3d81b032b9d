#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "expression/wave_sum.hpp"

namespace triad {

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

 private:
  struct Symbol {
    std::string function;  ///< Empty for a root.
    unsigned index;        ///< Of a root; otherwise 0.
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
