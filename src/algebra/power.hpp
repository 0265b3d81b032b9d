#pragma once

#include <functional>

namespace triad {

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
