#pragma once

#include "singular/task.hpp"

/// Calls into libsingular's kernel. They do not free what they allocate, because the process ends with the
/// call.
namespace triad::kernel {

[[nodiscard]] Basis reduced_basis(const Ideal& source, const Request& request);
/// Multipliers that combine the generators to 1, which must be in the ideal.
[[nodiscard]] std::vector<Polynomial> lift_one(const Ideal& source);
/// The resultant of the first two generators.
[[nodiscard]] Polynomial resultant(const Ideal& source, std::size_t variable);
/// The irreducible factors of the first generator, each as often as it divides it.
[[nodiscard]] std::vector<Polynomial> factors(const Ideal& source);

}  // namespace triad::kernel
