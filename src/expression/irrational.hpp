#pragma once

#include <optional>
#include <string>

#include "expression/wave_sum.hpp"

namespace triad {

/// Values of functions at constants: exact where they are rational, otherwise rounded as the problem's
/// `round` key says, or refused without it. Arguments may contain pi, which is a variable until the end.
class Irrationals {
 public:
  Irrationals(std::optional<int> digits, std::size_t pi_variable)
      : digits_(digits), pi_variable_(pi_variable) {}

  /// exp(i * angle), for a real constant angle.
  [[nodiscard]] Gaussian phase(const WaveSum& angle);
  /// cos(angle), or sin(angle) if `sine`, which can be rational where the phase is not.
  [[nodiscard]] Rational circular(const WaveSum& angle, bool sine);
  [[nodiscard]] Rational exponential(const WaveSum& exponent);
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
