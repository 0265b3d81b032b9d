#pragma once

#include <compare>
#include <cstddef>
#include <vector>

#include "spectral/modes.hpp"
#include "triad/polynomial.hpp"

// Partial differential equations as data. Both the exact generator and the sampled one work from these.
namespace triad {

/// A derivative of a field.
struct Jet {
  std::size_t field = 0;
  Mode orders{};  ///< Along t, x, y and z.

  [[nodiscard]] Jet along(std::size_t axis, int times = 1) const {
    Jet higher = *this;
    higher.orders.at(axis) += times;
    return higher;
  }
  friend auto operator<=>(const Jet&, const Jet&) = default;
};

/// coefficient * exp(i wave.x) * the product of the factors, which are sorted.
struct FieldTerm {
  Polynomial coefficient;  ///< In the symbolic parameters.
  std::vector<Jet> factors;
  Mode wave{};
};

/// A sum of terms, no two of which have the same factors and wave.
using FieldFormula = std::vector<FieldTerm>;

/// d(inertia)/dt = rate + force. The inertia is linear, with numbers as coefficients.
struct FieldEquation {
  FieldFormula inertia;
  FieldFormula rate;
};

}  // namespace triad
