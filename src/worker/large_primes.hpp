#pragma once

#include "singular/task.hpp"

// Singular's factorisation takes no prime above 2^29, and its coefficients with parameters rest on that.
namespace triad::kernel {

[[nodiscard]] constexpr bool is_large_prime(std::uint32_t characteristic) {
  return characteristic > 1U << 29U;
}

/// The monic irreducible factors of the first generator over its prime field, by FLINT, each as often as it
/// divides it.
[[nodiscard]] std::vector<Polynomial> prime_field_factors(const Ideal& source);

/// The reduced basis for generic parameters, from one in which they are variables of a last block.
[[nodiscard]] std::vector<Polynomial> generic_basis(std::vector<Polynomial> members, const Ideal& source,
                                                    const MonomialOrder& order);

}  // namespace triad::kernel
