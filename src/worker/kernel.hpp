#pragma once

#include "singular/task.hpp"

// The worker's operations, by libsingular's kernel unless they name mathicgb or FLINT. They do not free what
// they allocate, because the process ends with the call.

namespace triad::kernel {

[[nodiscard]] Basis reduced_basis(const Ideal& source, const Request& request);
/// Multipliers that combine the generators to 1, which must be in the ideal.
[[nodiscard]] std::vector<Polynomial> lift_one(const Ideal& source);
/// The irreducible factors of the first generator, each as often as it divides it.
[[nodiscard]] std::vector<Polynomial> factors(const Ideal& source);

/// A minimal grevlex basis modulo a prime by mathicgb's F4, with tails that are not reduced. Unless the
/// request wants members, only the leading terms come back. The extent is not set.
[[nodiscard]] Basis f4_basis(const Ideal& source, const Request& request);

/// Singular's factorisation takes no prime above 2^29, and its coefficients with parameters rest on that.
[[nodiscard]] constexpr bool is_large_prime(std::uint32_t characteristic) {
  return characteristic > 1U << 29U;
}

/// The monic irreducible factors of the first generator over its prime field, by FLINT, each as often as it
/// divides it.
[[nodiscard]] std::vector<Polynomial> prime_field_factors(const Ideal& source);

/// The reduced basis for generic parameters, from one in which they are variables of a last block.
[[nodiscard]] std::vector<Polynomial> generic_basis(std::vector<Polynomial> members, const Ideal& source,
                                                    const MonomialOrder& order);

/// Tells the host that memory has run out, and ends the process. It serves allocators that cannot throw.
[[noreturn]] void exit_out_of_memory();
/// Makes GMP do so, where it would abort.
void watch_gmp_memory();

}  // namespace triad::kernel
