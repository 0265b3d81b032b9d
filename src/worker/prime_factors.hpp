#pragma once

#include "singular/task.hpp"

namespace triad::kernel {

/// Singular's factorisation takes no larger prime.
constexpr std::uint32_t largest_factory_prime = 536'870'909;

/// The monic irreducible factors of the first generator over its prime field, by FLINT, each as often as it
/// divides it.
[[nodiscard]] std::vector<Polynomial> prime_field_factors(const Ideal& source);

}  // namespace triad::kernel
