// The part of the evaluator that takes complex formulas apart. Every variable is real.

#include "expression/evaluator.hpp"

namespace triad {

bool is_complex_function(std::string_view name) {
  return name == "conj" || name == "abs" || name == "real" || name == "imag";
}

WaveSum Evaluator::complex_part(const std::string& function, const WaveSum& argument) {
  if (function == "conj") return argument.conjugate();
  const WaveSum half = arithmetic_.multiply(
      argument, WaveSum(Gaussian(1) / (function == "real" ? Gaussian(2) : Gaussian(0, 2))));
  return arithmetic_.add(half, half.conjugate());
}

WaveSum Evaluator::power_of_modulus(const WaveSum& argument, const WaveSum& exponent) {
  return raise(arithmetic_.multiply(argument, argument.conjugate()),
               arithmetic_.multiply(exponent, WaveSum(Gaussian(Rational(1, 2)))));
}

}  // namespace triad
