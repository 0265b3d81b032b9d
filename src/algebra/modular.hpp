#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "triad/polynomial.hpp"

namespace triad {

/// The image in the field of `prime` elements, with coefficients from 0 to prime - 1 and i sent to the
/// smaller root of -1. Throws `InputError` for a non-prime, a divisor of a denominator, or no such root.
[[nodiscard]] std::vector<Polynomial> reduce_modulo(std::span<const Polynomial> polynomials,
                                                    std::uint32_t prime);

/// Primes at which a system keeps its shape: they divide no numerator or denominator of a coefficient.
class PrimeSequence {
 public:
  /// The polynomials must outlive the sequence. The seed picks where it starts.
  PrimeSequence(std::span<const Polynomial> polynomials, std::uint64_t seed);
  /// These primes go from 2^29 down, for work that does not go through slimgb.
  [[nodiscard]] static PrimeSequence large(std::span<const Polynomial> polynomials);
  /// These start at a place that depends on every coefficient, so that no choice of those makes the primes
  /// unlucky together. Large primes are far less often unlucky, and far slower in slimgb.
  [[nodiscard]] static PrimeSequence drawn(std::span<const Polynomial> polynomials, std::uint64_t seed,
                                           bool large);
  [[nodiscard]] std::uint32_t next();

 private:
  [[nodiscard]] bool keeps_shape(std::uint32_t prime) const;

  std::span<const Polynomial> polynomials_;
  std::uint32_t candidate_;
};

}  // namespace triad
