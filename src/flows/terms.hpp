#pragma once

#include <vector>

#include "expression/jet.hpp"
#include "spectral/modes.hpp"
#include "triad/error.hpp"
#include "triad/polynomial.hpp"

// Partial differential equations as data. Both the exact generator and the sampled one work from these.
namespace triad {

/// coefficient * exp(i wave.x) * the product of the factors, which are sorted.
struct FieldTerm {
  Polynomial coefficient;  ///< In the symbolic parameters.
  std::vector<Jet> factors;
  Mode wave{};
};

/// A sum of terms, no two of which have the same factors and wave.
using FieldFormula = std::vector<FieldTerm>;

/// d(inertia)/dt = rate + force. The inertia is linear, with numbers as coefficients. A constraint has none.
struct FieldEquation {
  FieldFormula inertia;
  FieldFormula rate;
  Location where{};
};

}  // namespace triad
