#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "triad/polynomial.hpp"

namespace triad {

using Complex = std::complex<double>;
using ComplexVector = std::vector<Complex>;

/// s gamma G + (1 - s) F, homogenised by the last variable and compiled into flat arrays.
struct Homotopy {
  /// Monomial 0 is 1; each other is an earlier one times a variable.
  struct Product {
    std::uint32_t parent = 0;
    std::uint32_t variable = 0;
  };
  /// Adds coefficient * table[source] to an output. A monomial has two sources in each system: itself and i
  /// times itself, so that coefficients are real and the usual, real, systems cost half.
  struct Entry {
    std::uint32_t output = 0;
    std::uint32_t source = 0;
    double coefficient = 0;
    double remainder = 0;  ///< What rounding took from the coefficient.
  };

  std::size_t unknowns = 0;
  Complex gamma;
  std::vector<Product> monomials;
  /// The Jacobian uses only the first so many monomials.
  std::size_t jacobian_monomials = 0;
  /// Output 2 row for F and 2 row + 1 for G; source 2 monomial, plus 1 for i.
  std::vector<Entry> values;
  /// Output row * (unknowns + 1) + column; source 4 monomial, plus 2 for G, plus 1 for i.
  std::vector<Entry> jacobian;
};

[[nodiscard]] Homotopy compile_homotopy(std::span<const Polynomial> start, std::span<const Polynomial> target,
                                        Complex gamma);

}  // namespace triad
