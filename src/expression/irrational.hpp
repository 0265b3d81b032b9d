#pragma once

#include <optional>
#include <string>

#include "expression/wave_sum.hpp"

namespace triad {

[[nodiscard]] std::optional<Integer> exact_root(const Integer& value, unsigned long index);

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

}  // namespace triad
